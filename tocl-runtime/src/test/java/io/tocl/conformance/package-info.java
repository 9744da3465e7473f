/** The promises and the Javadoc of the public API, checked on every route that a message can take. */
package io.tocl.conformance;
