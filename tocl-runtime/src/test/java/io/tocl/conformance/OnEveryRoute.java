package io.tocl.conformance;

import io.tocl.testing.Route;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the tests of its subclasses once for each route. */
@ParameterizedClass(name = "{0}")
@EnumSource(Route.class)
abstract class OnEveryRoute extends TwoEnds {
    @Parameter
    Route route;

    @Override
    final Route route() {
        return route;
    }
}
