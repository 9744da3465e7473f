/*
 * The work of `tocl bench` on two MPI ranks, at MPI_THREAD_MULTIPLE since that is what ToCL offers.
 *
 *   mpi-bench pingpong|stream BYTES WARMUP_MS ROUND_MS
 *   mpi-bench pairs PAIRS WARMUP_MS ROUND_MS
 *
 * Rank 0 leads, and prints the figure of one round as a child of `tocl bench` would. Each message starts with a stamp,
 * its number in the conversation, which is always checked. The rest is checked once, after the round.
 */
#include <mpi.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PAGE_BYTES = 4096, STAMP_BYTES = 8, PAIR_BYTES = 64, MOST_PER_BATCH = 1024 };

/* The tags of a stream: a timed message, the request for a reply, and the last message. */
enum { DATA, END, CHECKED };

/* Set in the stamp of the last round trip. */
static const uint64_t LAST = UINT64_C(1) << 63;
static const double BATCH_SECONDS = 200e-6;

/* One end of a conversation. It is aligned so that no two threads share a cache line. */
struct end {
    alignas(128) unsigned char *buffer;
    int bytes;
    int tag;
    uint64_t number;
    atomic_long trips;
};

static int rank;
static double warmup_seconds, round_seconds;
static atomic_bool stopping;

static void require(bool condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "mpi-bench: %s\n", complaint);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

static void *allocate(size_t bytes) {
    size_t whole_pages = (bytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
    void *memory = aligned_alloc(PAGE_BYTES, whole_pages);
    require(memory != NULL, "out of memory");
    return memset(memory, 0, whole_pages);
}

static unsigned char body_byte(int at) {
    return (unsigned char)((uint32_t)at * 0x9E3779B9u >> 24);
}

static void fill_body(struct end *end) {
    for (int at = STAMP_BYTES; at < end->bytes; at++) end->buffer[at] = body_byte(at);
}

static void check_body(const struct end *end) {
    for (int at = STAMP_BYTES; at < end->bytes; at++) require(end->buffer[at] == body_byte(at), "a body is damaged");
}

/* Tells whether the message is marked as the last. */
static bool check_stamp(struct end *end) {
    uint64_t stamp;
    memcpy(&stamp, end->buffer, STAMP_BYTES);
    require((stamp & ~LAST) == ++end->number, "a message is damaged or out of order");
    return stamp & LAST;
}

static void send_stamped(struct end *end, int tag, uint64_t mark) {
    uint64_t stamp = ++end->number | mark;
    memcpy(end->buffer, &stamp, STAMP_BYTES);
    MPI_Send(end->buffer, end->bytes, MPI_BYTE, 1 - rank, tag, MPI_COMM_WORLD);
}

static bool receive_stamped(struct end *end) {
    MPI_Recv(end->buffer, end->bytes, MPI_BYTE, 1 - rank, end->tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return check_stamp(end);
}

/* Returns the seconds for one step. The clock is read once a batch. A round ends with `settle`, if there is one. */
static double time_steps(struct end *end, void (*step)(struct end *), void (*settle)(void)) {
    const double phases[] = {warmup_seconds, round_seconds};
    double each = BATCH_SECONDS;
    for (int phase = 0; phase < 2; phase++) {
        long batch = BATCH_SECONDS / each, steps = 0;
        batch = batch < 1 ? 1 : batch > MOST_PER_BATCH ? MOST_PER_BATCH : batch;
        double start = MPI_Wtime();
        do {
            for (long i = 0; i < batch; i++) step(end);
            steps += batch;
        } while (MPI_Wtime() - start < phases[phase]);
        if (settle) settle();
        each = (MPI_Wtime() - start) / steps;
    }
    return each;
}

static void report(const char *figure, double value) {
    printf("@report figure %s %.9f\n@report done\n", figure, value);
}

static void round_trip(struct end *end) {
    send_stamped(end, end->tag, 0);
    receive_stamped(end);
}

static void last_round_trip(struct end *end) {
    fill_body(end);
    send_stamped(end, end->tag, LAST);
    memset(end->buffer, 0, end->bytes);
    receive_stamped(end);
    check_body(end);
}

/* Sends each message back from the buffer that it came into. */
static void *answer(void *argument) {
    struct end *end = argument;
    for (bool last = false; !last;) {
        last = receive_stamped(end);
        send_stamped(end, end->tag, 0);
    }
    return NULL;
}

static void pingpong(int bytes) {
    struct end end = {.buffer = allocate(bytes), .bytes = bytes};
    if (rank == 0) {
        double seconds = time_steps(&end, round_trip, NULL);
        last_round_trip(&end);
        report("ONE_WAY", seconds * 1e6 / 2);
    } else {
        answer(&end);
    }
}

static void send_data(struct end *end) {
    send_stamped(end, DATA, 0);
}

static void await_reply(void) {
    MPI_Send(NULL, 0, MPI_BYTE, 1, END, MPI_COMM_WORLD);
    MPI_Recv(NULL, 0, MPI_BYTE, 1, END, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void stream(int bytes) {
    struct end end = {.buffer = allocate(bytes), .bytes = bytes};
    if (rank == 0) {
        double seconds = time_steps(&end, send_data, await_reply);
        fill_body(&end);
        send_stamped(&end, CHECKED, 0);
        report("MESSAGES", 1e-6 / seconds);
        return;
    }
    MPI_Status status;
    do {
        MPI_Recv(end.buffer, bytes, MPI_BYTE, 0, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        if (status.MPI_TAG == END) {
            MPI_Send(NULL, 0, MPI_BYTE, 0, END, MPI_COMM_WORLD);
        } else {
            check_stamp(&end);
        }
    } while (status.MPI_TAG != CHECKED);
    check_body(&end);
}

static void *converse(void *argument) {
    struct end *end = argument;
    for (long done = 1; !stopping; done++) {
        round_trip(end);
        atomic_store_explicit(&end->trips, done, memory_order_relaxed);
    }
    last_round_trip(end);
    return NULL;
}

/* Sleeps, then returns the round trips so far. */
static long trips_after(double seconds, struct end *ends, int count) {
    struct timespec rest = {(time_t)seconds, (long)((seconds - (time_t)seconds) * 1e9)};
    nanosleep(&rest, NULL);
    long trips = 0;
    for (int i = 0; i < count; i++) trips += atomic_load_explicit(&ends[i].trips, memory_order_relaxed);
    return trips;
}

/* A rank has one address, so each pair of threads has a tag of its own. */
static void pairs(int count) {
    struct end *ends = allocate(count * sizeof *ends);
    pthread_t *threads = allocate(count * sizeof *threads);
    for (int i = 0; i < count; i++) {
        ends[i] = (struct end){.buffer = allocate(PAIR_BYTES), .bytes = PAIR_BYTES, .tag = i};
        require(pthread_create(&threads[i], NULL, rank == 0 ? converse : answer, &ends[i]) == 0, "too many threads");
    }
    double rate = 0;
    if (rank == 0) {
        long before = trips_after(warmup_seconds, ends, count);
        double start = MPI_Wtime();
        long trips = trips_after(round_seconds, ends, count) - before;
        rate = trips / (MPI_Wtime() - start);
        stopping = true;
    }
    for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
    if (rank == 0) report("ROUND_TRIPS", rate / 1e3);
}

int main(int argc, char **argv) {
    int provided, ranks;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    require(provided == MPI_THREAD_MULTIPLE, "this MPI lacks MPI_THREAD_MULTIPLE");
    require(argc == 5 && ranks == 2, "usage: mpirun -np 2 mpi-bench METHOD AMOUNT WARMUP_MS ROUND_MS");
    int amount = atoi(argv[2]);
    warmup_seconds = atof(argv[3]) / 1e3;
    round_seconds = atof(argv[4]) / 1e3;
    if (strcmp(argv[1], "pairs") == 0) {
        require(amount > 0, "there must be a pair at least");
        pairs(amount);
    } else {
        bool streams = strcmp(argv[1], "stream") == 0;
        require(streams || strcmp(argv[1], "pingpong") == 0, "the methods are pingpong, stream and pairs");
        require(amount >= STAMP_BYTES, "a message must hold its 8 B stamp");
        (streams ? stream : pingpong)(amount);
    }
    return MPI_Finalize();
}
