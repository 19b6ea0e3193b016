// N queens with MPI: the ranks take the first queen's columns in turn.
//
//     mpicc -O2 queens_mpi.c -o queens
//     nq-tui watch -n 14 -- mpiexec -n 4 ./queens 14

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

// The ways to fill the rows from `row` on, below the queens in `columns`.
static long count(int n, int row, int *columns) {
    if (row == n) return 1;
    long solutions = 0;
    for (int column = 0; column < n; column++) {
        int above = 0;
        while (above < row && columns[above] != column && abs(columns[above] - column) != row - above)
            above++;
        columns[row] = column;
        if (above == row) solutions += count(n, row + 1, columns);
    }
    return solutions;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    int n = argc > 1 ? atoi(argv[1]) : 12, rank, ranks, columns[32];
    if (n < 1 || n > 32) MPI_Abort(MPI_COMM_WORLD, 1);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    // Line buffering makes each line one write, so the ranks of one machine can share the file.
    const char *path = getenv("NQ_TUI_EVENTS");
    FILE *log = path ? fopen(path, "a") : NULL;
    if (log) setvbuf(log, NULL, _IOLBF, BUFSIZ);

    // Each rank may have a clock of its own, so all count from one barrier.
    MPI_Barrier(MPI_COMM_WORLD);
    double start = MPI_Wtime();

    long mine = 0, total = 0;
    for (columns[0] = rank; columns[0] < n; columns[0] += ranks) {
        if (log) fprintf(log, "begin rank%d %.6f %d\n", rank, MPI_Wtime() - start, columns[0]);
        long found = count(n, 1, columns);
        if (log) fprintf(log, "end rank%d %.6f %d %ld\n", rank, MPI_Wtime() - start, columns[0], found);
        mine += found;
    }
    MPI_Reduce(&mine, &total, 1, MPI_LONG, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) printf("%ld solutions\n", total);
    MPI_Finalize();
}
