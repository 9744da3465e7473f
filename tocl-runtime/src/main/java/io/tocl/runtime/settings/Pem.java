package io.tocl.runtime.settings;

import io.tocl.spi.OneLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** One block of a PEM file. No message quotes its content, which may be a key. */
final class Pem {
    private static final String BEGIN = "-----BEGIN ";
    private static final String END = "-----END ";
    private static final String DASHES = "-----";
    private static final String ENCRYPTED_HEADER = "Proc-Type: 4,ENCRYPTED";

    final String label;
    final boolean encrypted;
    /** The decoded content; none if it is encrypted. */
    final byte[] der;

    private Pem(String label, boolean encrypted, byte[] der) {
        this.label = label;
        this.encrypted = encrypted;
        this.der = der;
    }

    /** Reads the blocks whose label ends in {@code kind} from the file that a value names. All else is skipped. */
    static List<Pem> read(Value file, String kind) {
        List<Pem> blocks = new ArrayList<>();
        List<String> lines = lines(file);
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.startsWith(BEGIN) && line.endsWith(kind + DASHES)) {
                String label = line.substring(BEGIN.length(), line.length() - DASHES.length());
                List<String> rest = lines.subList(i + 1, lines.size());
                int length = rest.indexOf(END + label + DASHES);
                if (length < 0) {
                    throw file.refuse("the block at line " + (i + 1) + " has no end; copy the whole file again");
                }
                blocks.add(decode(file, i + 1, label, rest.subList(0, length)));
                i += length;
            }
        }
        return blocks;
    }

    private static Pem decode(Value file, int line, String label, List<String> content) {
        if (label.startsWith("ENCRYPTED") || content.contains(ENCRYPTED_HEADER)) {
            return new Pem(label, true, new byte[0]);
        }
        try {
            return new Pem(label, false, Base64.getDecoder().decode(String.join("", content)));
        } catch (IllegalArgumentException noBase64) {
            throw file.refuse("the block at line " + line + " is damaged; copy the file again");
        }
    }

    private static List<String> lines(Value file) {
        try {
            return TextFile.lines(file.path());
        } catch (IOException e) {
            throw file.refuse("cannot read it (" + OneLine.escape(e) + "); name a readable PEM file");
        } catch (TextFile.NotText e) {
            throw file.refuse("it is no PEM text; convert DER or PKCS #12 with openssl x509, pkey or pkcs12");
        }
    }
}
