// N queens with OpenMP: one task for each pair of first queens.
//
//     cc -O2 -fopenmp queens_openmp.c -o queens
//     nq-tui watch -n 14 -- ./queens 14

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

// The ways to finish a board whose next row is attacked along these columns and diagonals.
static long count(unsigned all, unsigned columns, unsigned left, unsigned right) {
    if (columns == all) return 1;
    long solutions = 0;
    for (unsigned open = all & ~(columns | left | right); open; open &= open - 1) {
        unsigned queen = open & -open;
        solutions += count(all, columns | queen, (left | queen) >> 1, (right | queen) << 1);
    }
    return solutions;
}

int main(int argc, char **argv) {
    int n = argc > 1 ? atoi(argv[1]) : 12;
    if (n < 2 || n > 30) return fprintf(stderr, "N must be from 2 to 30\n");

    // Line buffering makes each line one write, which "a" appends whole.
    const char *path = getenv("NQ_TUI_EVENTS");
    FILE *events = path ? fopen(path, "a") : NULL;
    if (events) setvbuf(events, NULL, _IOLBF, BUFSIZ);

    long total = 0;
    #pragma omp parallel for schedule(dynamic) reduction(+ : total)
    for (int task = 0; task < n * n; task++) {
        int first = task / n, second = task % n, me = omp_get_thread_num();
        if (abs(first - second) < 2) continue;
        unsigned a = 1u << first, b = 1u << second;

        if (events) fprintf(events, "begin %d %.6f %d,%d\n", me, omp_get_wtime(), first, second);
        long found = count((1u << n) - 1, a | b, a >> 2 | b >> 1, a << 2 | b << 1);
        if (events) fprintf(events, "end %d %.6f %d,%d %ld\n", me, omp_get_wtime(), first, second, found);

        total += found;
    }
    printf("%ld solutions\n", total);
}
