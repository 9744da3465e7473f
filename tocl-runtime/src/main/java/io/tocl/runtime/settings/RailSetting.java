package io.tocl.runtime.settings;

import io.tocl.rail.emulated.Emulation;
import java.net.InetAddress;

/**
 * One rail to open.
 *
 * @param kind in lower case, such as {@code tcp}
 * @param address an address of this machine
 * @param firstPort the lowest port at which it may answer, or 0 to let the system choose
 * @param lastPort the highest, or 0
 * @param weight its share under weighted striping
 * @param mtuBytes the largest packet that a {@code udp} rail sends
 */
public record RailSetting(
        String kind, InetAddress address, int firstPort, int lastPort, int weight, int mtuBytes, Emulation emulation) {}
