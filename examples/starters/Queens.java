// N queens with ForkJoin: nested tasks down to the third queen.
//
//     javac Queens.java
//     nq-tui watch -n 14 -- java Queens 14

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;

public class Queens extends RecursiveTask<Long> {
    static final int FORK_DEPTH = 3;
    static int n;
    static PrintStream events;

    /** One column for each row from the top. */
    final int[] queens;

    Queens(int[] queens) {
        this.queens = queens;
    }

    @Override
    protected Long compute() {
        event("begin", "");
        int row = queens.length;
        long solutions = row < Math.min(FORK_DEPTH, n) ? fork(row) : count(Arrays.copyOf(queens, n), row);
        event("end", " " + solutions);
        return solutions;
    }

    long fork(int row) {
        var children = new ArrayList<Queens>();
        for (int column = 0; column < n; column++) {
            int[] longer = Arrays.copyOf(queens, row + 1);
            longer[row] = column;
            if (isSafe(longer, row)) children.add(new Queens(longer));
        }
        return invokeAll(children).stream().mapToLong(Queens::join).sum();
    }

    static long count(int[] board, int row) {
        if (row == n) return 1;
        long solutions = 0;
        for (board[row] = 0; board[row] < n; board[row]++)
            if (isSafe(board, row)) solutions += count(board, row + 1);
        return solutions;
    }

    static boolean isSafe(int[] board, int row) {
        for (int above = 0; above < row; above++) {
            int apart = Math.abs(board[above] - board[row]);
            if (apart == 0 || apart == row - above) return false;
        }
        return true;
    }

    /** Appends one line. The root has no queens, and is no task of its own. */
    void event(String kind, String solutions) {
        if (events == null || queens.length == 0) return;
        String worker = Thread.currentThread().getName().replaceAll(".*Pool-(\\d+-)?", "");
        String name = Arrays.toString(queens).replaceAll("[^0-9,]", "");
        events.print(kind + " " + worker + " " + System.nanoTime() / 1e9 + " " + name + solutions + "\n");
    }

    public static void main(String[] arguments) throws IOException {
        n = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 12;
        String path = System.getenv("NQ_TUI_EVENTS");
        if (path != null) events = new PrintStream(new FileOutputStream(path, true));
        System.out.println(new ForkJoinPool().invoke(new Queens(new int[0])) + " solutions");
    }
}
