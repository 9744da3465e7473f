package io.tocl.cli.inspect;

/**
 * The outcome of one check. Its components are the keys of the JSON form.
 *
 * @param level {@code ok}; {@code slow} if it works, but not at full speed; or {@code broken}
 * @param fix empty if it is ok
 */
record Finding(String level, String check, String found, String fix) {
    private static final String BROKEN = "broken";

    static Finding ok(String check, String found) {
        return new Finding("ok", check, found, "");
    }

    static Finding slow(String check, String found, String fix) {
        return new Finding("slow", check, found, fix);
    }

    static Finding broken(String check, String found, String fix) {
        return new Finding(BROKEN, check, found, fix);
    }

    boolean fails() {
        return level.equals(BROKEN);
    }
}
