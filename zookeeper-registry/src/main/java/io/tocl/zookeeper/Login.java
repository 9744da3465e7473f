package io.tocl.zookeeper;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.zookeeper.client.ZKClientConfig;

/** How a process shows the servers who it is. Any thread may call. */
final class Login {
    private Login() {}

    /**
     * Returns the client's options, from the system properties. SASL is off unless they turn it on: even without a
     * login, it asks a name server about each server before connecting, and it would take up a login that the
     * application keeps for other servers.
     */
    static ZKClientConfig options() {
        ZKClientConfig options = new ZKClientConfig();
        String sasl = ZKClientConfig.ENABLE_CLIENT_SASL_KEY;
        options.setProperty(sasl, System.getProperty(sasl, "false"));
        return options;
    }

    /** Returns user and password. ZooKeeper gets them in the clear, so they must not give the secret away. */
    static byte[] digest(byte[] secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret, mac.getAlgorithm()));
            return ("tocl:" + HexFormat.of().formatHex(mac.doFinal("tocl zookeeper 1".getBytes(US_ASCII))))
                    .getBytes(US_ASCII);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has HmacSHA256", e);
        }
    }
}
