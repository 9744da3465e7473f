package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tocl.Address;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of the folder form, and what happens when others meddle with them. */
class FolderFilesTest extends Members {
    @TempDir
    Path home;

    @Override
    Form form() {
        return new FolderForm();
    }

    @Override
    String place() {
        return root().toString();
    }

    @Test
    void allFilesArePrivate() throws IOException {
        Member member = join();
        member.bind("name");
        member.directory.secret();
        assertThat(tree(root())).hasSize(8);
        for (Path path : tree(root())) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .isEqualTo(Files.isDirectory(path) ? "rwx------" : "rw-------");
        }
    }

    @Test
    void filesHaveTheDocumentedNames() throws IOException {
        Directory view = open(CLUSTER);
        view.register(new ProcessEntry(1, 0xab, "host", 3, Map.of(), Profile.NONE));
        view.bind("Shard/3", new Address(1, 0xab, 16), Map.of());

        assertThat(tree(root()).stream().map(path -> root().relativize(path).toString()))
                .contains(
                        "c-test/l-00000000000000ab",
                        "c-test/p-00000000000000ab",
                        "c-test/n-%53hard%2f3/0000000000000001-00000000000000ab-0000000000000010");
    }

    @Test
    void theLastToLeaveTidiesUp() throws Exception {
        Member member = join();
        member.bind("name");
        killAfter("fill 3");
        member.directory.close();
        assertThat(root()).isEmptyDirectory();
    }

    @Test
    void joiningRacesWithTheLastToLeave() throws Exception {
        Callable<Boolean> visitor = () -> {
            for (int i = 0; i < 300; i++) {
                try (Directory view = form().open(place(), CLUSTER)) {
                    Member member = new Member(view);
                    if (!member.entry.equals(view.process(member.id()))) {
                        return false;
                    }
                }
            }
            return true;
        };
        assertThat(race(List.of(visitor, visitor, visitor))).containsOnly(true);
    }

    @Test
    void theNextSweepFinishesOneThatWasKilled() throws Exception {
        Member member = join();
        member.bind("kept");
        List<Path> living = tree(root());
        Child sweeper = child();
        killAfter("fill 3000");
        Path first = Stream.of(Disk.list(layout().path()))
                .filter(file -> file.startsWith("n-name"))
                .map(layout().path()::resolve)
                .findFirst()
                .orElseThrow();
        sweeper.tell("sweep");
        until(() -> !Files.exists(first));
        sweeper.kill();

        member.directory.sweep();
        assertThat(tree(root())).isEqualTo(living);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void anyLeftOversMayBeMissing(int missing) throws Exception {
        long dead = killAfter("bind name");
        Path binding = tree(layout().name("name")).getLast();
        List<Path> files = List.of(layout().lock(dead), layout().entry(dead), binding);
        Files.setLastModifiedTime(layout().lock(dead), FileTime.fromMillis(1000));
        for (int i = 0; i < files.size(); i++) {
            if ((missing >> i & 1) != 0) {
                Files.delete(files.get(i));
            }
        }
        Member member = join();
        assertThat(member.directory.process(dead)).isNull();
        assertThat(member.directory.find("name")).isNull();
        member.directory.unbind("name", member.bind("name"));
        member.directory.close();
        assertThat(root()).isEmptyDirectory();
    }

    @Test
    void aSweepSparesTheLockOfAStartingProcessAndTakesDrafts() throws IOException {
        Member member = join();
        Path lock = Files.createFile(layout().lock(1));
        Path draft = Files.createDirectory(layout().newDraft(2));
        Files.createFile(draft.resolve("half"));
        member.directory.sweep();
        assertThat(lock).exists();
        assertThat(draft).doesNotExist();
    }

    @Test
    void strayFilesAreNotInTheWayAndLinksAreNotFollowed() throws IOException {
        Member member = join();
        Path precious =
                Files.createFile(Files.createDirectory(home.resolve("outside")).resolve("precious"));
        Path notes = Files.createFile(layout().path().resolve("p-notes.txt"));
        Files.createFile(layout().name("file"));
        Files.createDirectories(layout().name("junk").resolve("deep/er"));
        Files.createSymbolicLink(layout().name("link"), precious.getParent());
        Files.createSymbolicLink(layout().secret(), precious.getParent());
        for (String name : List.of("file", "junk", "link")) {
            Address address = member.bind(name);
            assertThat(member.directory.find(name)).isEqualTo(address);
        }
        assertThat(member.directory.secret()).isNotEmpty();
        member.directory.sweep();
        assertThat(List.of(precious, notes)).allMatch(Files::exists);
    }

    @Test
    void anEntryIsReadOnceAndADamagedOneIsUnknown() throws IOException {
        Member member = join();
        Directory early = join().directory;
        assertThat(early.process(member.id())).isEqualTo(member.entry);
        Files.writeString(layout().entry(member.id()), "damaged");
        assertThat(early.process(member.id())).isEqualTo(member.entry);
        assertThat(join().directory.process(member.id())).isNull();
        assertThat(early.isGone(member.id())).isFalse();
    }

    @Test
    void allGetOneSecretEvenBeforeTheyRegister() throws Exception {
        for (int round = 0; round < 20; round++) {
            List<Callable<byte[]>> jobs = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                Directory view = open("cluster-" + round);
                jobs.add(() -> {
                    view.sweep();
                    return view.secret();
                });
            }
            List<byte[]> secrets = race(jobs);
            assertThat(secrets.getFirst()).hasSizeGreaterThanOrEqualTo(32);
            assertThat(secrets).allSatisfy(secret -> assertThat(secret).isEqualTo(secrets.getFirst()));
        }
    }

    @Test
    void theSecretOutlivesItsMakerAndADamagedOneIsReplaced() throws IOException {
        Directory maker = join().directory;
        byte[] secret = maker.secret();
        maker.close();
        assertThat(join().directory.secret()).isEqualTo(secret);
        Path file = tree(layout().secret()).getLast();
        assertThat(file).content().matches("1:[0-9a-f]{64}\n");

        Files.writeString(file, "1:ab");
        assertThat(join().directory.secret()).hasSameSizeAs(secret).isNotEqualTo(secret);
    }

    @Test
    void aSecretOfAnotherVersionIsRefusedAndKept() throws IOException {
        join().directory.secret();
        Path file = Files.writeString(tree(layout().secret()).getLast(), "2:newer");
        assertRefused(join().directory::secret, "another version");
        assertThat(file).hasContent("2:newer");
    }

    @Test
    void aSecretFileIsReadWithoutItsLineEndOrRefused() throws IOException {
        Path file = home.resolve("secret");
        assertRefused(() -> FolderDirectory.open(root(), CLUSTER, file), "tocl.secret.file", file.toString());
        Files.writeString(file, "short");
        assertRefused(() -> FolderDirectory.open(root(), CLUSTER, file), "tocl.secret.file", "too short");
        Files.writeString(file, "0123456789abcdef\r\n");
        try (Directory view = FolderDirectory.open(root(), CLUSTER, file)) {
            view.secret()[0] = 'x';
            assertThat(view.secret()).asString().isEqualTo("0123456789abcdef");
        }
    }

    @Test
    void aFolderThatCannotBeMadeIsNamed() throws IOException {
        Files.createFile(root());
        assertRefused(this::join, "tocl.directory", place());
    }

    @Test
    void anotherUsersClusterIsRefusedAndLeftAlone() throws Exception {
        Directory early = open(CLUSTER);
        killAfter("bind name");
        giveAway(layout().path());
        List<Path> before = tree(root());
        assertRefused(() -> open(CLUSTER), "another user", "tocl.directory");
        assertRefused(() -> new Member(early), "another user");
        new Member(open("ours")).directory.close();
        assertThat(tree(root())).isEqualTo(before);
    }

    @Test
    void theDefaultFolderIsOneThatOnlyThisUserCanChange() throws IOException {
        Path folder = DefaultFolder.in(home);
        assertThat(DefaultFolder.in(home)).isEqualTo(folder);
        assertThat(tree(home)).containsExactly(home, folder);

        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertRefused(() -> DefaultFolder.in(home), folder.toString(), "tocl.directory");
        Files.delete(folder);
        Files.createSymbolicLink(folder, home);
        assertRefused(() -> DefaultFolder.in(home), folder.toString());
    }

    @Test
    void anotherUsersDefaultFolderIsRefused() throws IOException {
        giveAway(DefaultFolder.in(home));
        assertRefused(() -> DefaultFolder.in(home), "tocl.directory");
    }

    private long killAfter(String command) throws IOException, InterruptedException {
        Child child = child();
        assertThat(child.ask(command)).doesNotContain("refused");
        child.kill();
        return child.id();
    }

    private Path root() {
        return home.resolve("directory");
    }

    private ClusterFolder layout() {
        return new ClusterFolder(root(), CLUSTER);
    }

    private static void giveAway(Path path) throws IOException {
        assumeTrue(Files.getAttribute(path, "unix:uid").equals(0), "only root can give files to another user");
        Files.setAttribute(path, "unix:uid", 65534);
    }

    private static List<Path> tree(Path top) throws IOException {
        try (Stream<Path> paths = Files.walk(top)) {
            return paths.sorted().toList();
        }
    }
}
