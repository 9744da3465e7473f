/** What the black-box tests share: a throw-away cluster, child JVMs, payloads and patterns of traffic. */
package io.tocl.testing;
