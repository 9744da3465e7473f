jfr print --categories ToCL run.jfr >events
grep -q io.tocl.Connection events
