import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.*;

final int GREETING = 1;

void main() throws Exception {
    // example 1
}
