package io.tocl.runtime.settings;

/**
 * How much of a message goes to another host before the receiver pulls.
 *
 * @param auto whether the library chooses the lengths; both are then 0 here
 * @param firstBytes the length that travels with the envelope
 * @param secondBytes the length that follows at once; {@link Long#MAX_VALUE} for all the rest
 */
public record PushSetting(boolean auto, long firstBytes, long secondBytes) {
    static PushSetting of(Value value) {
        String text = value.lowerCase();
        int plus = text.indexOf('+');
        if (plus >= 0) {
            return new PushSetting(
                    false,
                    Units.SIZE.parse(value, text.substring(0, plus).strip(), true),
                    Units.SIZE.parse(value, text.substring(plus + 1).strip(), true));
        }
        return switch (text) {
            case "auto" -> new PushSetting(true, 0, 0);
            case "zero" -> new PushSetting(false, 0, 0);
            case "all" -> new PushSetting(false, 0, Long.MAX_VALUE);
            default ->
                throw value.refuse(
                        "use auto, zero, all or two lengths as in 80+680" + Spelling.hint(text, "auto", "zero", "all"));
        };
    }
}
