package io.tocl.samples.search;

import java.io.PrintWriter;
import java.util.Locale;

/** Prints results on standard output, and all else on standard error. Any thread may call. */
record Terminal(PrintWriter out, PrintWriter err) {
    void print(Result result) {
        for (Result.Missing missing : result.missing()) {
            print("PARTIAL: without shard " + missing.shard() + ": " + missing.reason());
        }
        int rank = 0;
        for (Hit hit : result.hits()) {
            print(String.format(Locale.ROOT, "%3d  %8.4f  %s", ++rank, hit.score(), hit.path()));
        }
        Inventory files = result.files();
        print(result.matches() + " of " + files.indexed() + " files match; skipped " + files.binary() + " binary and "
                + files.unreadable() + " unreadable");
        files.skipped().forEach(file -> log("skipped " + file.path() + ": " + file.reason()));
        int unnamed = files.binary() + files.unreadable() - files.skipped().size();
        if (unnamed > 0) {
            log("skipped " + unnamed + " more");
        }
    }

    void print(String line) {
        out.println(printable(line));
        out.flush();
    }

    void printJson(Result result) {
        out.println(result.toJson());
        out.flush();
    }

    void log(String line) {
        err.println("tocl search: " + printable(line));
        err.flush();
    }

    /** A file's name may hold a line end, or a command for the terminal. */
    private static String printable(String line) {
        return line.replaceAll("\\p{Cc}", "?");
    }
}
