/*
 * The work of `tocl bench collective` on MPI ranks, at MPI_THREAD_MULTIPLE since that is what ToCL offers.
 *
 *   mpi-collective OPERATION BYTES WARMUP_MS ROUND_MS
 *
 * Rank 0 is the root, and prints the figure of one round as a child of `tocl bench` would. A word holds the operation's
 * number, plus its offset, plus a mark that says whose it is. The first word of each block is checked every time, and
 * all words once at the end.
 */
#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE_BYTES = 4096, WORD_BYTES = 8, MOST_GROWTH = 64 };

static int rank, ranks, block_words;
static int64_t number, *block, *out, *in;

static void require(bool condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "mpi-collective: %s\n", complaint);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

static int64_t *allocate(size_t words) {
    size_t whole_pages = (words * WORD_BYTES / PAGE_BYTES + 1) * PAGE_BYTES;
    void *memory = aligned_alloc(PAGE_BYTES, whole_pages);
    require(memory != NULL, "out of memory");
    return memset(memory, 0, whole_pages);
}

static void write_words(int64_t *blocks, size_t index, int words, int mark) {
    for (int64_t i = 0; i < words; i++) blocks[index * block_words + i] = number + i * WORD_BYTES + mark;
}

static void check_words(const int64_t *blocks, size_t index, int words, int summed, int marks) {
    for (int64_t i = 0; i < words; i++) {
        require(blocks[index * block_words + i] == summed * (number + i * WORD_BYTES) + marks, "a result is wrong");
    }
}

static void barrier(int words) {
    (void)words;
    MPI_Barrier(MPI_COMM_WORLD);
}

static void broadcast(int words) {
    write_words(block, 0, words, rank);
    MPI_Bcast(block, block_words, MPI_INT64_T, 0, MPI_COMM_WORLD);
    check_words(block, 0, words, 1, 0);
}

static void scatter(int words) {
    for (int to = 0; rank == 0 && to < ranks; to++) write_words(out, to, words, to);
    MPI_Scatter(out, block_words, MPI_INT64_T, block, block_words, MPI_INT64_T, 0, MPI_COMM_WORLD);
    check_words(block, 0, words, 1, rank);
}

static void gather(int words) {
    write_words(block, 0, words, rank);
    MPI_Gather(block, block_words, MPI_INT64_T, in, block_words, MPI_INT64_T, 0, MPI_COMM_WORLD);
    for (int from = 0; rank == 0 && from < ranks; from++) check_words(in, from, words, 1, from);
}

static void reduce(int words) {
    write_words(block, 0, words, rank);
    MPI_Reduce(rank == 0 ? MPI_IN_PLACE : block, block, block_words, MPI_INT64_T, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) check_words(block, 0, words, ranks, ranks * (ranks - 1) / 2);
}

static void all_reduce(int words) {
    write_words(block, 0, words, rank);
    MPI_Allreduce(MPI_IN_PLACE, block, block_words, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    check_words(block, 0, words, ranks, ranks * (ranks - 1) / 2);
}

static void all_to_all(int words) {
    for (int to = 0; to < ranks; to++) write_words(out, to, words, rank * ranks + to);
    MPI_Alltoall(out, block_words, MPI_INT64_T, in, block_words, MPI_INT64_T, MPI_COMM_WORLD);
    for (int from = 0; from < ranks; from++) check_words(in, from, words, 1, from * ranks + rank);
}

static const struct {
    const char *name;
    void (*perform)(int words);
} OPERATIONS[] = {
    {"barrier", barrier}, {"broadcast", broadcast},   {"scatter", scatter},       {"gather", gather},
    {"reduce", reduce},   {"all-reduce", all_reduce}, {"all-to-all", all_to_all},
};

/* Returns the seconds for one operation, from a run of at least half the wanted length. Rank 0's clock decides. */
static double time_runs(void (*perform)(int), double wanted) {
    double each = 0;
    for (long count = 1; count > 0;) {
        MPI_Barrier(MPI_COMM_WORLD);
        double start = MPI_Wtime();
        for (long i = 0; i < count; i++) {
            number++;
            perform(1);
        }
        MPI_Barrier(MPI_COMM_WORLD);
        double seconds = MPI_Wtime() - start;
        each = seconds / count;
        count = seconds >= wanted / 2 ? 0 : seconds * MOST_GROWTH < wanted ? count * MOST_GROWTH : wanted / each + 1;
        MPI_Bcast(&count, 1, MPI_LONG, 0, MPI_COMM_WORLD);
    }
    return each;
}

int main(int argc, char **argv) {
    int provided;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    require(provided == MPI_THREAD_MULTIPLE, "this MPI lacks MPI_THREAD_MULTIPLE");
    require(argc == 5, "usage: mpirun mpi-collective OPERATION BYTES WARMUP_MS ROUND_MS");
    void (*perform)(int) = NULL;
    for (size_t i = 0; i < sizeof OPERATIONS / sizeof *OPERATIONS; i++) {
        if (strcmp(argv[1], OPERATIONS[i].name) == 0) perform = OPERATIONS[i].perform;
    }
    require(perform != NULL, "no such operation");
    block_words = atol(argv[2]) / WORD_BYTES;
    require(block_words > 0 || perform == barrier, "a block must hold a word of 8 B");
    block = allocate(block_words);
    out = allocate((size_t)ranks * block_words);
    in = allocate((size_t)ranks * block_words);
    time_runs(perform, atof(argv[3]) / 1e3);
    double seconds = time_runs(perform, atof(argv[4]) / 1e3);
    number++;
    perform(block_words);
    if (rank == 0) printf("@report figure OPERATION %.9f\n@report done\n", seconds * 1e6);
    return MPI_Finalize();
}
