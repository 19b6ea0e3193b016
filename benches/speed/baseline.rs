//! Counting, beside the plain search of `benches/baseline.c`.

use std::{env, fs::File, path::PathBuf, process::Command};

use crate::{
    common::project_file,
    table::{Table, or_dash, rounded},
    timing::{Bench, check, program, quickest},
};

/// Compiles the baseline with the compiler that the variable `CC` names, or else with `cc`.
fn compile(bench: &Bench) -> Result<PathBuf, String> {
    let compiler = env::var("CC").unwrap_or_else(|_| "cc".to_owned());
    let executable =
        bench.scratch.path().join("baseline").with_extension(env::consts::EXE_EXTENSION);
    let status = Command::new(&compiler)
        .args(["-O3", "-march=native", "-o"])
        .args([&executable, &project_file("benches/baseline.c")])
        .status();
    match status {
        Ok(status) if status.success() => Ok(executable),
        Ok(_) => Err(format!("`{compiler}` could not compile it")),
        Err(error) => Err(format!("`{compiler}` could not be started: {error}")),
    }
}

pub fn compare(bench: &Bench) {
    let baseline = compile(bench)
        .inspect_err(|cause| {
            println!("The baseline is left out, since {cause}. Set CC to a GCC or Clang.\n");
        })
        .ok();
    let headings = ["solutions", "baseline", "simd, 1 thread", "auto, 1 thread", "auto, 2 threads"];
    let table = Table::begin("seconds", &headings);
    for board in ["15-0", "12-6", "12-12", "14-1", "14-3"] {
        let baseline = baseline.as_ref().map(|executable| {
            quickest(|| {
                let file = File::open(project_file(&format!("benches/boards/{board}.txt")));
                let mut command = Command::new(executable);
                command.stdin(file.unwrap());
                command
            })
        });
        let ours = ["--engine simd --threads 1", "--threads 1", "--threads 2"]
            .map(|options| quickest(|| program(&format!("count {board}.txt {options}"))));
        baseline.iter().chain(&ours).for_each(|run| check(board, &run.output));
        let first = [ours[0].output.clone(), or_dash(baseline.map(|run| rounded(run.seconds)))];
        table.row(board, first.into_iter().chain(ours.map(|run| rounded(run.seconds))));
    }
}
