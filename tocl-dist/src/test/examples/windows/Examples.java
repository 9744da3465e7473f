import io.tocl.*;
import io.tocl.window.*;

void main() throws Exception {
    try (Tocl tocl = Tocl.join("windows")) {
        // example 1
    }
}
