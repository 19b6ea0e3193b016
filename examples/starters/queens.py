"""N queens with multiprocessing: half of the first queen's columns, doubled.

    nq-tui watch -n 11 -- python3 queens.py 11 [PROCESSES]
"""

import os
import sys
import time
from multiprocessing import Pool


def event(kind, queens, solutions=""):
    """Appends one line. A worker that is named by its process number gets its CPU time too."""
    if path := os.environ.get("NQ_TUI_EVENTS"):
        with open(path, "a") as events:
            events.write(f"{kind} {os.getpid()} {time.time()} {','.join(map(str, queens))} {solutions}\n")


def count(n, queens):
    """The solutions that begin with these queens, one column for each row from the top."""
    row = len(queens)
    if row == n:
        return 1
    attacked = {column + step * (row - above) for above, column in enumerate(queens) for step in (-1, 0, 1)}
    return sum(count(n, queens + [column]) for column in range(n) if column not in attacked)


def task(n, first):
    event("begin", [first])
    solutions = count(n, [first])
    event("end", [first], solutions)
    # The middle column is its own mirror image.
    return solutions if 2 * first + 1 == n else 2 * solutions


if __name__ == "__main__":
    n = int(sys.argv[1]) if len(sys.argv) > 1 else 10
    with Pool(int(sys.argv[2]) if len(sys.argv) > 2 else None) as pool:
        parts = pool.starmap(task, [(n, first) for first in range((n + 1) // 2)], chunksize=1)
    print(sum(parts), "solutions")
