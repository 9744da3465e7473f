package io.tocl.runtime.settings;

import java.net.InetAddress;

/**
 * One rail to open.
 *
 * @param kind in lower case, such as {@code tcp}
 * @param address an address of this machine
 */
public record RailSetting(String kind, InetAddress address) {}
