package io.tocl.testing;

import java.util.HashMap;
import java.util.Map;

/** How the processes of a test reach each other. */
public enum Route {
    SAME_PROCESS(false, true),
    SAME_HOST(false, true),
    OTHER_HOST(true, true),
    SAME_HOST_PORTABLE(false, false),
    OTHER_HOST_PORTABLE(true, false);

    private final boolean crossesHosts;
    private final boolean nativeCalls;

    Route(boolean crossesHosts, boolean nativeCalls) {
        this.crossesHosts = crossesHosts;
        this.nativeCalls = nativeCalls;
    }

    /** Tells whether messages travel on rails. */
    public boolean crossesHosts() {
        return crossesHosts;
    }

    Map<String, String> settings(int process) {
        Map<String, String> settings = new HashMap<>();
        if (crossesHosts) {
            settings.put("tocl.host", "host-" + process);
            settings.put("tocl.rails", "tcp:127.0.0.1,tcp:127.0.0.2");
        }
        if (!nativeCalls) {
            settings.put("tocl.native", "off");
        }
        return settings;
    }
}
