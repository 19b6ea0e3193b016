//! Fits positive parameters of any model to measurements, by least squares on the logarithms.
//!
//! The method is Gauss–Newton with a ridge penalty. The penalty pulls each parameter towards its
//! starting value, so a parameter that the measurements say little about stays near it.

use itertools::Itertools;

/// The weight of a parameter's distance from its start, beside that of one measurement's error.
const RIDGE: f64 = 0.05;
const ITERATIONS: usize = 12;
/// The change in a logarithm by which slopes are measured.
const NUDGE: f64 = 1e-3;

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// The parameters near `start` that make `errors` least. It gives the logarithm of each prediction
/// over its measurement.
pub(super) fn least_squares(start: &[f64], errors: impl Fn(&[f64]) -> Vec<f64>) -> Vec<f64> {
    // A shift is the logarithm of a parameter over its start.
    let values = |shifts: &[f64]| {
        start.iter().zip(shifts).map(|(start, shift)| start * shift.exp()).collect_vec()
    };
    let loss = |shifts: &[f64]| {
        let errors = errors(&values(shifts));
        dot(&errors, &errors) + RIDGE * dot(shifts, shifts)
    };
    let mut shifts = vec![0.0; start.len()];
    for _ in 0..ITERATIONS {
        let here = errors(&values(&shifts));
        let slopes_of = |parameter: usize| {
            let mut nudged = shifts.clone();
            nudged[parameter] += NUDGE;
            let there = errors(&values(&nudged));
            there.iter().zip(&here).map(|(there, here)| (there - here) / NUDGE).collect_vec()
        };
        let slopes = (0..start.len()).map(slopes_of).collect_vec();
        let step = linear_step(&slopes, here, &shifts);

        // The model is not linear, so the whole step may overshoot.
        let partway = |part: f64| {
            shifts.iter().zip(&step).map(|(shift, step)| shift + part * step).collect_vec()
        };
        let to_beat = loss(&shifts);
        let mut trials = (0..8).map(|halvings| partway(0.5f64.powi(halvings)));
        let Some(better) = trials.find(|trial| loss(trial) < to_beat) else { break };
        shifts = better;
    }
    values(&shifts)
}

/// The best change of `shifts` if the errors were linear in them, by coordinate descent.
fn linear_step(slopes: &[Vec<f64>], mut errors: Vec<f64>, shifts: &[f64]) -> Vec<f64> {
    let mut step = vec![0.0; shifts.len()];
    for (parameter, slopes) in slopes.iter().enumerate().cycle().take(1000 * shifts.len()) {
        let gradient = dot(slopes, &errors) + RIDGE * (shifts[parameter] + step[parameter]);
        let change = -gradient / (dot(slopes, slopes) + RIDGE);
        step[parameter] += change;
        errors.iter_mut().zip(slopes).for_each(|(error, slope)| *error += change * slope);
    }
    step
}

#[test]
fn it_recovers_a_rate_and_an_exponent_and_leaves_an_unused_parameter() {
    let model = |values: &[f64], size: f64| values[0] * size.powf(values[1]) + values[2];
    let error = |values: &[f64], size| (model(values, size) / model(&[3.0, 0.8, 40.0], size)).ln();
    let errors = |values: &[f64]| (0..60).map(|step| error(values, 1.3f64.powi(step))).collect();
    let fitted = least_squares(&[1.0, 1.0, 10.0, 7.0], errors);
    for (fitted, expected) in fitted.into_iter().zip([3.0, 0.8, 40.0, 7.0]) {
        assert!((fitted / expected - 1.0).abs() < 0.05, "{fitted}, not {expected}");
    }
}
