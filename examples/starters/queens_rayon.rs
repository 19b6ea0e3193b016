//! N queens with rayon: one task for each pair of first queens. It needs no other crate.
//!
//!     cargo build --release --example queens_rayon
//!     nq-tui watch -n 14 -- target/release/examples/queens_rayon 14

use std::{env, fs::File, io::Write, time::Instant};

use rayon::prelude::*;

/// The columns that the queens so far attack in the next row.
#[derive(Clone, Copy, Default)]
struct Attacks {
    down: u32,
    left: u32,
    right: u32,
}

impl Attacks {
    fn with_queen(self, column: u32) -> Self {
        let queen = 1 << column;
        Self {
            down: self.down | queen,
            left: (self.left | queen) >> 1,
            right: (self.right | queen) << 1,
        }
    }

    fn safe_columns(self, n: u32) -> impl Iterator<Item = u32> {
        (0..n).filter(move |column| (self.down | self.left | self.right) >> column & 1 == 0)
    }

    fn count(self, n: u32) -> u64 {
        if self.down.count_ones() == n {
            return 1;
        }
        self.safe_columns(n).map(|column| self.with_queen(column).count(n)).sum()
    }
}

fn main() {
    let n = env::args().nth(1).map_or(12, |n| n.parse().expect("N is a number"));
    assert!((2..=32).contains(&n), "N must be from 2 to 32");

    let open = |path| File::options().append(true).create(true).open(path).expect("the file opens");
    let events = env::var_os("NQ_TUI_EVENTS").map(open);
    let start = Instant::now();
    let event = |kind: &str, rest: String| {
        if let Some(mut file) = events.as_ref() {
            let worker = rayon::current_thread_index().unwrap_or(0);
            // `writeln!` would write the pieces one by one, and the threads' lines would mix.
            let line = format!("{kind} {worker} {} {rest}\n", start.elapsed().as_secs_f64());
            file.write_all(line.as_bytes()).expect("the line is written");
        }
    };

    let after = |first| Attacks::default().with_queen(first);
    let tasks: Vec<(u32, u32)> = (0..n)
        .flat_map(|first| after(first).safe_columns(n).map(move |second| (first, second)))
        .collect();
    let task = |(first, second)| {
        event("begin", format!("{first},{second}"));
        let solutions = after(first).with_queen(second).count(n);
        event("end", format!("{first},{second} {solutions}"));
        solutions
    };
    println!("{} solutions", tasks.into_par_iter().map(task).sum::<u64>());
}
