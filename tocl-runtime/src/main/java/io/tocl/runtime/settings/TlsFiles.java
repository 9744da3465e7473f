package io.tocl.runtime.settings;

import io.tocl.rail.tcp.Tls;
import io.tocl.spi.OneLine;
import java.io.ByteArrayInputStream;
import java.nio.file.attribute.PosixFilePermission;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertPathValidatorException.BasicReason;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXReason;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and checks the files that the settings under {@code tocl.tls.} name. It is loaded only if one of them is set. */
final class TlsFiles {
    private TlsFiles() {}

    /** Turns TLS on, which {@code given} has asked for. */
    static Tls read(Origins origins, Value given, List<RailSetting> rails) {
        Value certificateFile = require(origins, Key.TLS_CERTIFICATE, given);
        Value keyFile = require(origins, Key.TLS_KEY, given);
        Value caFile = require(origins, Key.TLS_CA, given);
        for (RailSetting rail : rails) {
            if (!rail.kind().equals("tcp")) {
                throw origins.get(Key.RAILS)
                        .refuse("a rail of the kind " + rail.kind() + " cannot encrypt, and " + given.key().text
                                + " turns TLS on; use only tcp rails, or remove the settings under tocl.tls.");
            }
        }
        if (Secrecy.permits(Secrecy.file(keyFile), PosixFilePermission.OTHERS_READ)) {
            throw keyFile.refuse(
                    "every user may read it; chmod 600 it, and replace the key if others have had the chance");
        }
        List<X509Certificate> chain = certificates(certificateFile);
        for (X509Certificate certificate : chain) {
            String flaw = flawInDates(certificate);
            if (flaw != null) {
                throw certificateFile.refuse(flaw);
            }
        }
        PublicKey certified = chain.getFirst().getPublicKey();
        if (!KeyFile.SIGNATURES.containsKey(certified.getAlgorithm())) {
            throw certificateFile.refuse("its key is of the kind " + OneLine.quote(certified.getAlgorithm())
                    + "; make one of the kind EC, RSA or Ed25519");
        }
        PrivateKey key = KeyFile.read(keyFile, certified);
        try {
            return new Tls(key, chain, authorities(caFile));
        } catch (GeneralSecurityException e) {
            throw certificateFile.refuse(
                    hasNoPath(e)
                            ? "no valid authority in tocl.tls.ca (" + OneLine.quote(caFile.text()) + ") has signed it;"
                                    + " name that of " + nameOfIssuer(chain.getLast())
                                    + " there, or put the intermediate certificates after this one"
                            : "it is unfit for TLS 1.3 (" + Tls.reason(e) + "); it must serve for both serverAuth and"
                                    + " clientAuth, with a key that this JVM accepts");
        }
    }

    private static Value require(Origins origins, Key key, Value given) {
        Value file = origins.find(key);
        if (file == null) {
            throw given.refuse("TLS needs " + key.text + " too; set it, or remove the settings under tocl.tls.");
        }
        if (Secrecy.permits(Secrecy.file(file), PosixFilePermission.OTHERS_WRITE)) {
            throw file.refuse("every user may change it; chmod o-w it");
        }
        return file;
    }

    /** The JDK takes an authority for valid at any time. A bundle may hold old ones, which are left out. */
    private static List<X509Certificate> authorities(Value file) {
        List<X509Certificate> valid = new ArrayList<>();
        String lastFlaw = "";
        for (X509Certificate certificate : certificates(file)) {
            String flaw = flawInDates(certificate);
            if (flaw == null) {
                valid.add(certificate);
            } else {
                lastFlaw = flaw;
            }
        }
        if (valid.isEmpty()) {
            throw file.refuse(lastFlaw);
        }
        return valid;
    }

    private static List<X509Certificate> certificates(Value file) {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Pem block : Pem.read(file, "CERTIFICATE")) {
            try {
                certificates.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(block.der)));
            } catch (CertificateException e) {
                throw file.refuse("its certificate number " + (certificates.size() + 1) + " is damaged ("
                        + Tls.reason(e) + "); copy the file again");
            }
        }
        if (certificates.isEmpty()) {
            throw file.refuse("it holds no certificate; name a PEM file with a line BEGIN CERTIFICATE");
        }
        return certificates;
    }

    private static @Nullable String flawInDates(X509Certificate certificate) {
        Instant now = Instant.now();
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        String name = "the certificate of " + OneLine.quote(certificate.getSubjectX500Principal());
        if (now.isAfter(until)) {
            return name + " expired at " + until + "; make a new one";
        }
        return now.isBefore(from) ? name + " is not valid before " + from + "; check this machine's clock" : null;
    }

    private static String nameOfIssuer(X509Certificate certificate) {
        return OneLine.quote(certificate.getIssuerX500Principal());
    }

    private static boolean hasNoPath(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            // The second is for an authority that has the issuer's name and another key.
            if (cause instanceof CertPathBuilderException
                    || (cause instanceof CertPathValidatorException invalid
                            && (invalid.getReason() == PKIXReason.NO_TRUST_ANCHOR
                                    || invalid.getReason() == BasicReason.INVALID_SIGNATURE))) {
                return true;
            }
        }
        return false;
    }
}
