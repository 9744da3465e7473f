/*
 * The answered messages of `tocl bench transfer` and `failover`, on one connection of Linux's Multipath TCP.
 *
 *   mptcp-bench serve 0.0.0.0 BYTES
 *   mptcp-bench transfer|failover ADDRESS BYTES LINKS WARMUP_MS ROUND_MS BROKEN
 *
 * Each subflow comes to another address of the server. BROKEN is the file by which the parent of a failover says that
 * it has broken a link. Each message starts with its number, which is always checked; the rest is checked in the last.
 */
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

/* The kernel's numbers, which older C libraries lack. The first byte of the info counts the added subflows. */
enum { MULTIPATH = 262, LEVEL_MULTIPATH = 284, MULTIPATH_INFO = 1 };
enum { PORT = 5301, STAMP_BYTES = 8, SUBFLOW_PATIENCE_SECONDS = 4, MOST_CONNECTIONS = 3 };

static const uint64_t LAST = UINT64_C(1) << 63;

static unsigned char *buffer;
static size_t bytes;
static uint64_t number;

static void require(bool condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "mptcp-bench: %s%s%s\n", complaint, errno ? ": " : "", errno ? strerror(errno) : "");
        exit(1);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static unsigned char body_byte(size_t at) {
    return (unsigned char)((uint32_t)at * 0x9E3779B9u >> 24);
}

static int open_socket(void) {
    int opened = socket(AF_INET, SOCK_STREAM, MULTIPATH), on = 1;
    require(opened >= 0, "no Multipath TCP");
    setsockopt(opened, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on); /* refused before Linux 5.17 */
    errno = 0;
    return opened;
}

static void move(int connection, bool sends, unsigned char *from, size_t count) {
    while (count > 0) {
        ssize_t moved = sends ? send(connection, from, count, MSG_NOSIGNAL) : recv(connection, from, count, 0);
        require(moved > 0, "the connection ended");
        from += moved;
        count -= moved;
    }
}

static void answer(int connection) {
    for (uint64_t stamp = 0; !(stamp & LAST);) {
        move(connection, false, buffer, bytes);
        memcpy(&stamp, buffer, STAMP_BYTES);
        require((stamp & ~LAST) == ++number, "a message is damaged or out of order");
        for (size_t at = STAMP_BYTES; stamp & LAST && at < bytes; at++) {
            require(buffer[at] == body_byte(at), "a body is damaged");
        }
        move(connection, true, buffer, 1);
    }
}

/* Runs until the parent ends it, and closes no connection, so that no last answer is cut off. */
static _Noreturn void serve(struct sockaddr_in address) {
    int listener = open_socket();
    require(bind(listener, (struct sockaddr *)&address, sizeof address) == 0 && listen(listener, 16) == 0, "cannot listen");
    puts("@report ready");
    for (;;) {
        int connection = accept(listener, NULL, NULL);
        require(connection >= 0, "cannot accept");
        answer(connection);
    }
}

/* Returns the seconds from the start of a message to its answer. */
static double exchange(int connection, uint64_t mark) {
    double start = now();
    uint64_t stamp = ++number | mark;
    memcpy(buffer, &stamp, STAMP_BYTES);
    move(connection, true, buffer, bytes);
    move(connection, false, buffer, 1);
    return now() - start;
}

static int subflows(int connection) {
    unsigned char added = 0;
    socklen_t length = sizeof added;
    require(getsockopt(connection, LEVEL_MULTIPATH, MULTIPATH_INFO, &added, &length) == 0, "fell back to plain TCP");
    return 1 + added;
}

/* The kernel tries each announced address once, so only a new connection makes up for a subflow that failed to join. */
static int connect_on_all_links(struct sockaddr_in address, int links) {
    for (int attempt = 1;; attempt++) {
        int connection = open_socket();
        require(connect(connection, (struct sockaddr *)&address, sizeof address) == 0, "cannot connect");
        for (double end = now() + SUBFLOW_PATIENCE_SECONDS; now() < end;) {
            exchange(connection, 0);
            if (subflows(connection) >= links) return connection;
        }
        require(attempt < MOST_CONNECTIONS, "a link got no subflow");
        exchange(connection, LAST);
        close(connection);
    }
}

static void transfer(int connection, double round) {
    double seconds = 0;
    long messages = 0;
    do {
        seconds += exchange(connection, 0);
        messages++;
    } while (seconds < round);
    printf("@report figure THROUGHPUT %.9f\n", 8e-6 * bytes * messages / seconds);
}

static void failover(int connection, double round, const char *broken) {
    puts("@report ready");
    double worst = 0, end = 0;
    do {
        if (end == 0 && unlink(broken) == 0) end = now() + round;
        errno = 0;
        double seconds = exchange(connection, 0);
        worst = seconds > worst ? seconds : worst;
    } while (end == 0 || now() < end);
    printf("@report figure WORST_MESSAGE %.9f\n", 1e3 * worst);
}

int main(int count, char **words) {
    bool serves = count == 4 && strcmp(words[1], "serve") == 0;
    require(serves || count == 8, "wrong arguments");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setvbuf(stdout, NULL, _IOLBF, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(PORT)};
    bytes = strtoull(words[3], NULL, 10);
    require(inet_pton(AF_INET, words[2], &address.sin_addr) == 1 && bytes >= STAMP_BYTES, "wrong arguments");
    require((buffer = calloc(bytes, 1)) != NULL, "out of memory");
    if (serves) serve(address);
    for (size_t at = STAMP_BYTES; at < bytes; at++) buffer[at] = body_byte(at);
    int connection = connect_on_all_links(address, atoi(words[4]));
    for (double end = now() + atof(words[5]) / 1e3; now() < end;) exchange(connection, 0);
    double round = atof(words[6]) / 1e3;
    if (strcmp(words[1], "failover") == 0) {
        failover(connection, round, words[7]);
    } else {
        transfer(connection, round);
    }
    exchange(connection, LAST);
    puts("@report done");
    return 0;
}
