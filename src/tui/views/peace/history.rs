//! The best size over time, as a step chart.

use ratatui::{
    layout::{Position, Rect},
    text::Line,
};

use crate::{
    figures::duration,
    problem::peace::Gain,
    tui::widgets::{Canvas, take_bottom, take_left, take_top},
};

/// What the panels below need.
const LEFT_BELOW: u16 = 5;
const LEAST_HEIGHT: u16 = 5;
const GREATEST_HEIGHT: u16 = 12;
const LABEL: u16 = 8;

/// Gains come fast at first and then rarely, so time runs in powers of ten.
struct Decades {
    first: i32,
    /// The logarithm of the last time.
    end: f64,
}

impl Decades {
    fn column(&self, seconds: f64, width: u16) -> u16 {
        let part = (seconds.log10() - f64::from(self.first)) / (self.end - f64::from(self.first));
        (part.clamp(0.0, 1.0) * f64::from(width - 1)).round() as u16
    }
}

/// Draws the chart at the top of `area`, for a run of `seconds`, if there is a step to show.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, gains: &[Gain], seconds: f64) {
    let [first, .., last] = gains else { return };
    let sizes = (last.size - first.size + 1) as u16;
    let height = (sizes + 3).min(GREATEST_HEIGHT).min(area.height.saturating_sub(LEFT_BELOW));
    if height < LEAST_HEIGHT || area.width < 20 {
        return;
    }
    let note = format!("{} after {}", last.size, duration(last.seconds));
    let mut plot = canvas.panel(take_top(area, height), "Best size over time, log scale", &note);
    let mut ruler = take_bottom(&mut plot, 1);
    let gutter = last.size.to_string().len() as u16 + 1;
    let labels = take_left(&mut plot, gutter);
    take_left(&mut ruler, gutter);
    let decades = Decades {
        first: first.seconds.max(1e-6).log10().floor() as i32,
        end: seconds.max(last.seconds).max(2e-6).log10() + 0.05,
    };
    draw_ruler(canvas, ruler, &decades);

    let row = |gain: &Gain| {
        let below = (last.size - gain.size) * usize::from(plot.height - 1);
        plot.y + below.div_ceil(usize::from(sizes - 1).max(1)) as u16
    };
    let corner =
        |gain: &Gain| Position::new(plot.x + decades.column(gain.seconds, plot.width), row(gain));
    for gain in gains {
        let label = format!("{:>1$}┤", gain.size, usize::from(gutter) - 1);
        canvas.line(Rect { y: row(gain), height: 1, ..labels }, canvas.aside(label));
    }
    draw_steps(canvas, gains.iter().map(corner).collect(), plot.right());
}

/// A line that rises at each of `corners`, and goes on to column `end`.
fn draw_steps(canvas: &mut Canvas, mut corners: Vec<Position>, end: u16) {
    let style = canvas.theme.gold();
    // Of the gains in one column only the last shows.
    corners.reverse();
    corners.dedup_by_key(|corner| corner.x);
    corners.reverse();
    let mut level = corners[0].y;
    for x in corners[0].x..end {
        let next = corners.iter().find(|corner| corner.x == x).map_or(level, |corner| corner.y);
        for y in next..=level {
            let symbol = match (y == next, y == level) {
                (true, true) => '─',
                (true, false) => '╭',
                (false, true) => '╯',
                (false, false) => '│',
            };
            canvas.put(Position::new(x, y), symbol, style);
        }
        level = next;
    }
}

fn draw_ruler(canvas: &mut Canvas, area: Rect, decades: &Decades) {
    area.positions().for_each(|at| canvas.put(at, '─', canvas.theme.border()));
    let mut free_from = area.x;
    for power in decades.first..=decades.end.floor() as i32 {
        let seconds = 10f64.powi(power);
        let x = area.x + decades.column(seconds, area.width);
        let label = match power {
            0.. => format!("┴{seconds} s"),
            -3.. => format!("┴{} ms", 10u32.pow((power + 3) as u32)),
            _ => format!("┴{} us", 10u32.pow((power + 6) as u32)),
        };
        if x >= free_from && x + label.chars().count() as u16 <= area.right() {
            canvas.line(
                Rect { x, width: LABEL, ..area }.intersection(area),
                Line::styled(label, canvas.theme.dim()),
            );
            free_from = x + LABEL;
        }
    }
}
