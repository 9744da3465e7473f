package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.EntryPoint;
import io.tocl.Tocl;
import io.tocl.runtime.mail.Office;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.Map;

/** What a {@link ChildJvm} is told on its standard input, by the process that offers its entry point. */
public final class Orders {
    private static final int LINE = 2;
    private static final int CLUSTER = 3;
    private static final int CLASS = 4;
    private static final int SETTINGS = 5;

    private final Letter letter;

    private Orders(Letter letter) {
        this.letter = letter;
    }

    /** Reads them, and has this JVM exit when its input ends. */
    public static Orders take() {
        InputStream input = System.in;
        System.setIn(InputStream.nullInputStream());
        Orders orders = new Orders(Letter.read(input));
        Thread.ofPlatform().daemon().name("tocl-tether").start(() -> exitAtEndOf(input));
        return orders;
    }

    /** Returns the cluster to join. */
    public String cluster() {
        return letter.text(CLUSTER);
    }

    /** Returns the mailbox that spawns this process. */
    public Address parent() {
        return birth().parent;
    }

    /** Returns the settings to join with. */
    public Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>();
        for (int i = SETTINGS; i < letter.texts.size(); i += 2) {
            settings.put(letter.text(i), letter.text(i + 1));
        }
        return settings;
    }

    /** Runs the entry point to its end, and tells the parent. */
    public void carryOut(Tocl tocl, Office office) {
        birth().live(tocl, office, (_, me, parent, argument) -> newCode().run(tocl, me, parent, argument));
    }

    private Birth birth() {
        return new Birth(letter, letter.address(LINE));
    }

    private EntryPoint newCode() throws Exception {
        try {
            return Class.forName(letter.text(CLASS), true, ClassLoader.getSystemClassLoader())
                    .asSubclass(EntryPoint.class)
                    .getConstructor()
                    .newInstance();
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }

    private static void exitAtEndOf(InputStream input) {
        try {
            input.transferTo(OutputStream.nullOutputStream());
        } catch (IOException broken) {
            // The same as its end.
        }
        System.exit(0);
    }
}
