//! Measures a sweep's time, memory and planning for the tool that fits the costs.

use super::{
    anneal::anneal,
    order::Order,
    ordering::greedy,
    pass::{Pass, PassOptions},
    pass_runner::PassRunner,
    stage::StageList,
    table::StateTable,
};
use crate::{
    Count,
    board::Lines,
    engine::{
        Engine,
        costs::{
            COSTS,
            fit::{Observation, Profiler},
        },
    },
    schedule::Control,
    vector::Isa,
};

fn options(memory: usize) -> PassOptions {
    PassOptions { sizes: 1, memory, isa: Isa::best() }
}

impl Profiler {
    fn pass(&mut self) -> Pass {
        Pass::new(self.puzzle(10..=15, 8..=45), 1.0, &Control::default()).unwrap()
    }

    fn time_pass(&self, pass: &Pass, memory: usize) -> Option<f64> {
        self.time_plan(pass.seconds, |_| {
            pass.answer::<Vec<Count>>(options(memory), &mut self.pool.clone(), 1.0).unwrap()
        })
    }

    /// The most bytes that the tables before and after a stage take together.
    fn peak_bytes(&self, pass: &Pass) -> Option<usize> {
        let StageList { stages, slots } = StageList::new(&pass.lines, &pass.order.squares);
        if slots > 64 {
            return None;
        }
        let pass_runner = PassRunner::new(pass, &stages, options(usize::MAX));
        let mut peak = 0;
        self.time_plan(pass.seconds, |_| {
            let step = |table: StateTable<1, 1>, number| {
                let next =
                    pass_runner.step(number, &table, usize::MAX, &mut self.pool.clone(), 0.0);
                next.unwrap().inspect(|next| peak = peak.max(table.bytes() + next.bytes()))
            };
            (0..stages.len()).try_fold(StateTable::start(), step)
        })?;
        Some(peak)
    }

    pub(in crate::engine) fn sweep(&mut self) -> Option<Observation> {
        let pass = self.pass();
        Some(Observation::new(self.time_pass(&pass, usize::MAX)?, move |model| {
            let costs = &model.costs.sweep;
            let order = Order::with_costs(&pass.lines, pass.order.squares.clone(), costs);
            model.seconds(Engine::Sweep, order.price(&pass.puzzle, costs), &pass.puzzle)
        }))
    }

    pub(in crate::engine) fn sweep_memory(&mut self) -> Option<Observation> {
        let pass = self.pass();
        Some(Observation::new(self.peak_bytes(&pass)? as f64, move |model| {
            pass.seconds * model.costs.sweep.bytes_per_second
        }))
    }

    /// How many times as long a pass takes with a part of the memory that it is predicted to need.
    pub(in crate::engine) fn sweep_shortage(&mut self) -> Option<Observation> {
        let pass = self.pass();
        let shortage = f64::from(self.random.u8(2..=16));
        let memory = (pass.seconds * COSTS.sweep.bytes_per_second / shortage) as usize;
        let slowdown = self.time_pass(&pass, memory)? / self.time_pass(&pass, usize::MAX)?;
        Some(Observation::new(slowdown, move |model| {
            shortage.powf(model.costs.sweep.shortage_exponent)
        }))
    }

    pub(in crate::engine) fn annealing(&mut self) -> Option<Observation> {
        const MOVES: usize = 50_000;
        let Pass { lines, mut order, .. } = self.pass();
        let seconds = self.time(|_| anneal(&mut order, &lines, MOVES, 0, || Ok(())));
        Some(Observation::new(seconds, |model| MOVES as f64 * model.costs.planning.annealing_move))
    }

    /// The four greedy orders that planning makes.
    pub(in crate::engine) fn greedy_orders(&mut self) -> Option<Observation> {
        let lines = Lines::of(&self.puzzle(12..=32, 8..=45));
        let squares: Vec<usize> = (0..lines.squares.len()).collect();
        let seconds =
            self.time(|_| [(); 4].map(|()| greedy(&lines, &squares, &Control::default())));
        let pairs = squares.len().pow(2) as f64;
        Some(Observation::new(seconds, move |model| pairs * model.costs.planning.greedy_pair))
    }
}
