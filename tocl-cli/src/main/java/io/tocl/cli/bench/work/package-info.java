/** What runs inside the measured JVMs. It uses the public API, and neither picocli nor Jackson. */
@NullMarked
package io.tocl.cli.bench.work;

import org.jspecify.annotations.NullMarked;
