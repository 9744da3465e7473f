/** Situations that broke similar systems, staged with real processes, sockets and file systems. */
package io.tocl.failures;
