/*
 * The work of `tocl bench` on two MPI ranks, at MPI_THREAD_MULTIPLE since that is what ToCL offers.
 *
 *   mpi-bench pingpong|stream|transfer|failover|overlap BYTES WARMUP_MS ROUND_MS BROKEN
 *   mpi-bench pairs PAIRS WARMUP_MS ROUND_MS BROKEN
 *
 * BROKEN is the file by which the parent of a failover says that it has broken a link.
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
#include <unistd.h>

enum { PAGE_BYTES = 4096, STAMP_BYTES = 8, PAIR_BYTES = 64, MOST_PER_BATCH = 1024 };

/* The tags: a timed message, a reply or the request for one, the last message, and the request for a full message. */
enum { DATA, END, CHECKED, FETCH };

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
static const char *broken_file;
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
    printf("@report figure %s %.9f\n", figure, value);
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

static void await_answer(void) {
    MPI_Recv(NULL, 0, MPI_BYTE, 1, END, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void send_answered(struct end *end) {
    send_stamped(end, DATA, 0);
    await_answer();
}

/* Rank 1 answers each message with an empty one, and each request with a full one, while rank 0 runs `lead`. */
static void answered(int bytes, void (*lead)(struct end *)) {
    struct end end = {.buffer = allocate(bytes), .bytes = bytes};
    if (rank == 0) {
        lead(&end);
        fill_body(&end);
        send_stamped(&end, CHECKED, 0);
        await_answer();
        return;
    }
    MPI_Status status;
    do {
        MPI_Recv(end.buffer, bytes, MPI_BYTE, 0, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        if (status.MPI_TAG == FETCH) {
            send_stamped(&end, DATA, 0);
            continue;
        }
        check_stamp(&end);
        if (status.MPI_TAG == CHECKED) check_body(&end);
        MPI_Send(NULL, 0, MPI_BYTE, 0, END, MPI_COMM_WORLD);
    } while (status.MPI_TAG != CHECKED);
}

static void transfer(struct end *end) {
    report("THROUGHPUT", end->bytes * 8e-6 / time_steps(end, send_answered, NULL));
}

static void failover(struct end *end) {
    for (double start = MPI_Wtime(); MPI_Wtime() - start <= warmup_seconds;) send_answered(end);
    send_answered(end);
    puts("@report ready");
    fflush(stdout);
    double worst = 0, broken_at = 0;
    while (broken_at == 0 || MPI_Wtime() - broken_at < round_seconds) {
        if (broken_at == 0 && access(broken_file, F_OK) == 0) broken_at = MPI_Wtime();
        double start = MPI_Wtime();
        send_answered(end);
        double seconds = MPI_Wtime() - start;
        worst = seconds > worst ? seconds : worst;
    }
    report("WORST_MESSAGE", worst * 1e3);
}

/* Returns the seconds that a fixed amount of work takes. Each step needs the one before and no memory. */
static double compute(long steps) {
    static volatile uint64_t state = 1;
    double start = MPI_Wtime();
    uint64_t value = state;
    for (long step = 0; step < steps; step++) {
        value ^= value << 13;
        value ^= value >> 7;
        value ^= value << 17;
    }
    state = value;
    return MPI_Wtime() - start;
}

/* Returns the seconds for one message, out or in, with a computation between its start and the wait for it. */
static double time_around(struct end *end, bool sends, long steps) {
    double start = MPI_Wtime();
    MPI_Request request;
    if (sends) {
        end->number++;
        memcpy(end->buffer, &end->number, STAMP_BYTES);
        MPI_Isend(end->buffer, end->bytes, MPI_BYTE, 1, DATA, MPI_COMM_WORLD, &request);
    } else {
        MPI_Irecv(end->buffer, end->bytes, MPI_BYTE, 1, DATA, MPI_COMM_WORLD, &request);
        MPI_Send(NULL, 0, MPI_BYTE, 1, FETCH, MPI_COMM_WORLD);
    }
    compute(steps);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (sends) {
        await_answer();
    } else {
        check_stamp(end);
    }
    return MPI_Wtime() - start;
}

static double hidden_share(struct end *end, bool sends) {
    const long calibration_steps = 5000000;
    const double compute_per_transfer = 1.25;
    time_around(end, sends, 0);
    double step_seconds = compute(calibration_steps) / calibration_steps, transfers = 0, hidden = 0;
    do {
        double alone = time_around(end, sends, 0);
        long steps = compute_per_transfer * alone / step_seconds;
        hidden += compute(steps) + alone;
        hidden -= time_around(end, sends, steps);
        transfers += alone;
    } while (transfers < round_seconds / 2);
    return hidden / transfers;
}

static void overlap(struct end *end) {
    report("SEND_OVERLAP", hidden_share(end, true));
    report("RECEIVE_OVERLAP", hidden_share(end, false));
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
    require(argc == 6 && ranks == 2, "usage: mpirun -np 2 mpi-bench METHOD AMOUNT WARMUP_MS ROUND_MS BROKEN");
    int amount = atoi(argv[2]);
    warmup_seconds = atof(argv[3]) / 1e3;
    round_seconds = atof(argv[4]) / 1e3;
    broken_file = argv[5];
    const char *method = argv[1];
    if (strcmp(method, "pairs") == 0) {
        require(amount > 0, "there must be a pair at least");
        pairs(amount);
    } else {
        require(amount >= STAMP_BYTES, "a message must hold its 8 B stamp");
        if (strcmp(method, "pingpong") == 0) pingpong(amount);
        else if (strcmp(method, "stream") == 0) stream(amount);
        else if (strcmp(method, "transfer") == 0) answered(amount, transfer);
        else if (strcmp(method, "failover") == 0) answered(amount, failover);
        else if (strcmp(method, "overlap") == 0) answered(amount, overlap);
        else require(false, "no such method");
    }
    if (rank == 0) puts("@report done");
    return MPI_Finalize();
}
