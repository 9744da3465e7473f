package io.tocl.runtime.settings;

import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads a private key in the forms that openssl writes: PKCS #8, and the older ones for RSA and EC. */
final class KeyFile {
    /** For each kind of key that is supported, a signature that it can make. */
    static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private static final String LABEL = "PRIVATE KEY";
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    /** In the first byte of a DER length: the other bits tell how many bytes hold it. */
    private static final int LONG_FORM = 0x80;

    private KeyFile() {}

    /** Returns the key in the file, which must belong to {@code certified}. */
    static PrivateKey read(Value file, PublicKey certified) {
        List<Pem> blocks = Pem.read(file, LABEL);
        if (blocks.size() != 1) {
            throw file.refuse("it holds " + (blocks.isEmpty() ? "no private key" : "several private keys")
                    + "; name a PEM file with the one key of tocl.tls.certificate");
        }
        Pem block = blocks.getFirst();
        if (block.encrypted) {
            throw file.refuse("the key needs a passphrase; write it without one, by openssl pkey -in OLD -out NEW");
        }
        try {
            byte[] pkcs8 = block.label.equals(LABEL) ? block.der : toPkcs8(block.der, certified);
            PrivateKey key =
                    KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            if (signsFor(key, certified)) {
                return key;
            }
        } catch (GeneralSecurityException anotherKind) {
            // Refused below. The cause is left out, since it may show a part of the key.
        }
        throw file.refuse("it is not the key of the first certificate in tocl.tls.certificate;"
                + " name the key that the certificate was made for");
    }

    private static boolean signsFor(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        byte[] text = certified.getEncoded();
        Signature signature = Signature.getInstance(SIGNATURES.get(certified.getAlgorithm()));
        signature.initSign(key);
        signature.update(text);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        signature.update(text);
        return signature.verify(signed);
    }

    /** PKCS #8 is a version, the algorithm and the older form. The algorithm is the first field of the public key. */
    private static byte[] toPkcs8(byte[] older, PublicKey certified) {
        byte[] info = certified.getEncoded();
        int start = contentStart(info, 0);
        byte[] algorithm = Arrays.copyOfRange(info, start, contentStart(info, start) + info[start + 1]);
        byte[] versionZero = {0x02, 1, 0};
        return field(SEQUENCE, versionZero, algorithm, field(OCTET_STRING, older));
    }

    private static int contentStart(byte[] der, int field) {
        int length = Byte.toUnsignedInt(der[field + 1]);
        return field + 2 + (length < LONG_FORM ? 0 : length - LONG_FORM);
    }

    private static byte[] field(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        if (length >= LONG_FORM) {
            int lengthBytes = Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
            der.write(LONG_FORM + lengthBytes);
            for (int i = lengthBytes - 1; i > 0; i--) {
                der.write(length >>> (i * Byte.SIZE));
            }
        }
        der.write(length);
        for (byte[] part : parts) {
            der.writeBytes(part);
        }
        return der.toByteArray();
    }
}
