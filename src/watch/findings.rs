//! Says in plain words what a run's load and its tasks show.

use itertools::Itertools;

use super::{
    ProgramRun, WorkerSummary,
    process::MISSING,
    shown_name,
    tasks::{TaskState, seconds},
    threads,
};
use crate::figures::{counted, duration, percent};

/// A shorter run gives too few samples to judge its threads by.
const SHORTEST_SECONDS: f64 = 0.1;
/// One worker with this part of the work leaves next to nothing for the rest.
const NEARLY_ALL: f64 = 0.85;
/// One figure is clearly above another from this ratio on.
const CLEARLY: f64 = 1.25;
/// Making a task and writing its two lines take about as long as a task of this many seconds.
const TINY_TASK_SECONDS: f64 = 5e-6;
const NAMED_TASKS: usize = 4;

pub(super) fn of(run: &ProgramRun, workers: &[WorkerSummary]) -> Vec<String> {
    let mut findings = load(run);
    if !run.tasks.list.is_empty() {
        findings.extend(task_balance(run, workers));
        findings.extend(task_clock(run));
        findings.extend(loose_ends(run));
    }
    if let Some(exit) = &run.exit {
        if exit.survivors > 0 {
            findings.push(format!(
                "The program left {} running, which had to be ended.",
                processes(exit.survivors)
            ));
        }
        findings.extend(MISSING.map(str::to_owned));
    }
    findings
}

fn processes(count: usize) -> String {
    if count == 1 { "a process".to_owned() } else { format!("{count} processes") }
}

fn load(run: &ProgramRun) -> Vec<String> {
    let threads = run.threads();
    let busiest = threads.iter().max_by(|one, other| one.cpu_seconds.total_cmp(&other.cpu_seconds));
    let Some(cpu) = run.cpu_seconds() else { return Vec::new() };
    let wall = run.seconds();
    let Some(busiest) = busiest.filter(|_| wall >= SHORTEST_SECONDS) else {
        return vec![
            "The run was too short to judge its load; a larger board gives more to see.".to_owned(),
        ];
    };
    let sampled: f64 = threads.iter().map(|thread| thread.cpu_seconds).sum();
    let waiting: f64 = threads.iter().map(|thread| thread.waiting_seconds).sum();
    let working = threads::working(threads).count();
    // The mean number of threads that were on a core or wanted one.
    let runnable = (cpu + waiting) / wall;
    let cores = counted(run.cores, "core");
    let mut findings =
        vec![format!("On average the program kept {:.1} of {cores} busy.", cpu / wall)];
    if runnable < 0.3 {
        findings.push("It mostly waited, as for input, a timer or a lock.".to_owned());
        return findings;
    }
    if cpu > CLEARLY * CLEARLY * sampled {
        findings.push(format!(
            "Threads or processes too short-lived to be sampled took {} of the CPU time.",
            percent(1.0 - sampled / cpu)
        ));
    } else if threads.len() == 1 {
        findings.push("Only one thread was seen, so nothing ran in parallel.".to_owned());
    } else if busiest.cpu_seconds >= NEARLY_ALL * sampled {
        findings.push(format!(
            "One thread, {}, did {} of the work, so there is hardly any parallelism.",
            busiest.name,
            percent(busiest.cpu_seconds / sampled)
        ));
    } else if runnable < CLEARLY && run.cores > 1 {
        findings.push(format!(
            "Its {} mostly took turns. They may wait for one lock, each be joined before the next starts, or be the steps of a launcher script.",
            counted(working, "thread")
        ));
    } else if let excess = busiest.cpu_seconds * working as f64 / sampled
        && excess > CLEARLY
        // On a busy machine a thread may simply have been given more turns on a core.
        && (busiest.cpu_seconds + busiest.waiting_seconds) * working as f64 > CLEARLY * (sampled + waiting)
        // With more threads than cores, small differences even out.
        && (excess > 2.0 || busiest.cpu_seconds > CLEARLY * sampled / run.cores as f64)
    {
        findings.push(format!(
            "The load is uneven: {} worked {} longer than the average thread. Smaller tasks, handed out on demand, even it out.",
            busiest.name,
            percent(excess - 1.0)
        ));
    }
    let waited = percent(waiting / (cpu + waiting));
    if working > run.cores && MISSING.is_some() {
        findings.push(format!("There are more processes than cores: {working} share {cores}."));
    } else if working > run.cores && runnable > CLEARLY * run.cores as f64 {
        findings.push(format!(
            "There are more threads than cores: {working} share {cores}, and spent {waited} of their time waiting for one."
        ));
    } else if cpu + waiting > CLEARLY * cpu {
        findings.push(format!(
            "The threads spent {waited} of their time waiting for a core, so other programs may have slowed this run."
        ));
    }
    if cpu + waiting > CLEARLY * cpu && !run.tasks.list.is_empty() {
        findings.push(
            "The tasks' times include that waiting, so the work and the span are overstated."
                .to_owned(),
        );
    }
    findings
}

fn task_balance(run: &ProgramRun, workers: &[WorkerSummary]) -> Option<String> {
    let busy = |worker: &WorkerSummary| worker.busy_seconds.unwrap_or(0.0);
    let busiest = workers.iter().max_by(|one, other| busy(one).total_cmp(&busy(other)))?;
    let name = shown_name(&busiest.name);
    let work = run.tasks.work();
    let fair_share = work / workers.len() as f64;
    let each = work / run.tasks.list.len() as f64;
    if work == 0.0 {
        Some("No task took any time: TIME needs a clock with fractions of a second.".to_owned())
    } else if workers.len() == 1 {
        Some(format!("All tasks ran on one worker, {name}."))
    } else if run.tasks.span > CLEARLY * fair_share {
        Some(format!(
            "The longest chain of tasks is {} of the work, too much for {} to share evenly. Split the tasks further.",
            percent(run.tasks.span / work),
            counted(workers.len(), "worker")
        ))
    } else if busy(busiest) > CLEARLY * fair_share {
        Some(format!(
            "The tasks are shared unevenly: {name} has {} of the work, where an even share is {}.",
            percent(busy(busiest) / work),
            percent(fair_share / work)
        ))
    } else {
        (each < TINY_TASK_SECONDS).then(|| {
            format!(
                "A task takes only {} on average, so making it may cost more than doing it.",
                duration(each)
            )
        })
    }
}

/// Holds the tasks' clock against ours.
fn task_clock(run: &ProgramRun) -> Option<String> {
    let wall = run.exit.as_ref()?.seconds;
    let extent = run.tasks.extent();
    if extent > CLEARLY * wall {
        Some(format!(
            "The tasks seem to take {}, but the program ran for {}. TIME must be wall time in seconds, on a clock that the workers share.",
            duration(extent),
            duration(wall)
        ))
    } else {
        (wall >= SHORTEST_SECONDS && extent < 0.5 * wall && run.is_complete()).then(|| {
            format!("Tasks ran during only {} of the run; the rest went before the first or after the last.", percent(extent / wall))
        })
    }
}

/// Tasks that lack a beginning or an end.
fn loose_ends(run: &ProgramRun) -> Vec<String> {
    let in_state = |state| run.tasks.list.iter().filter(move |task| task.state == state);
    let mut findings = Vec::new();
    let unfinished = in_state(TaskState::Unfinished).count();
    if unfinished > 0 {
        let mut latest = in_state(TaskState::Unfinished).rev().take(NAMED_TASKS).map(|task| {
            let worker = shown_name(&run.log.workers[usize::from(task.worker)]);
            format!(
                "{} on {worker} from {}",
                run.log.prefixes.name(task.prefix),
                duration(seconds(task.start))
            )
        });
        let more = if unfinished > NAMED_TASKS { "; and others" } else { "" };
        findings.push(format!(
            "{} began and never ended: {}{more}.",
            counted(unfinished, "task"),
            latest.join("; ")
        ));
    }
    let untimed = in_state(TaskState::Untimed).count();
    if untimed > 0 {
        findings.push(format!(
            "{} ended with no begin line at an earlier time, and so took no time here.",
            counted(untimed, "task")
        ));
    }
    findings
}
