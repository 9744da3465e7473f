package io.tocl.cli.bench;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import io.tocl.cli.text.WholeFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tocl bench record}. */
@Command(
        name = "record",
        description = "Saves the sizes and destinations of what a running process sends, for replay.",
        showDefaultValues = true,
        sortOptions = false)
final class RecordCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "PID|FILE",
            showDefaultValue = Visibility.NEVER,
            description = "A process of this user on this machine, or a flight recording that one has written.")
    String source = "";

    @Option(
            names = "--time",
            paramLabel = "TIME",
            converter = Units.Time.class,
            defaultValue = "10s",
            description = "How long to record.")
    Duration time = Duration.ZERO;

    @Option(names = "--out", paramLabel = "FILE", description = "Where the profile goes.")
    Path out = Path.of("profile.json");

    @Override
    public Integer call() throws InterruptedException {
        WholeFile.checkWritable("--out", out);
        Profile profile;
        if (source.matches("\\d{1,9}")) {
            profile = FlightRecording.take(Long.parseLong(source), time);
        } else if (Files.isRegularFile(Path.of(source))) {
            WholeFile.checkDiffers(out, Path.of(source));
            profile = FlightRecording.read(Path.of(source));
        } else {
            throw new Misuse("'" + source + "' is neither a process id nor a file");
        }
        WholeFile.write(out, WholeFile.json(profile));
        System.out.println(Table.printable(out + ": " + profile.describe()));
        return 0;
    }
}
