//! A report as charts, which the screen draws in text and `svg` with plotters.

use itertools::Itertools;
use plotters::prelude::*;

use super::{Axis, Measurement, PREDICTED_WORKERS, Report};

/// An x and a y, as both plotting crates take them.
pub(crate) type Point = (f64, f64);

pub(crate) struct Series {
    pub name: String,
    pub points: Vec<Point>,
}

pub(crate) struct Chart {
    pub title: &'static str,
    pub x_name: String,
    /// Points stand at x = 0, 1, 2 and so on, under these labels.
    pub x_labels: Vec<String>,
    pub series: Vec<Series>,
    /// What perfect scaling would give; empty where that means nothing.
    pub ideal: Vec<Point>,
    /// Whether y values are logarithms to base 2.
    pub logarithmic: bool,
    /// Whether the x values are names, with nothing between them for a line to show.
    pub categorical: bool,
}

impl Chart {
    pub fn y_range(&self) -> [f64; 2] {
        let values = || {
            self.series.iter().flat_map(|series| &series.points).chain(&self.ideal).map(|&(_, y)| y)
        };
        [
            values().fold(0.0, f64::min),
            values().fold(1e-9, f64::max) * if self.logarithmic { 1.0 } else { 1.08 },
        ]
    }

    /// The lines that draw a series: one through its points, or a stem under each.
    pub fn strokes(&self, points: &[Point]) -> Vec<Vec<Point>> {
        if self.categorical {
            points.iter().map(|&(x, y)| vec![(x, 0.0), (x, y)]).collect()
        } else {
            vec![points.to_vec()]
        }
    }

    pub fn x_range(&self) -> [f64; 2] {
        [-0.3, self.x_labels.len() as f64 - 0.7]
    }

    pub fn y_label(&self, y: f64) -> String {
        match if self.logarithmic { y.exp2() } else { y } {
            value if value >= 1000.0 => crate::figures::compact(value),
            value if value >= 10.0 || value == value.round() => format!("{value:.0}"),
            value => {
                format!("{value:.0$}", (1.0 - value.abs().log10().floor()).clamp(2.0, 9.0) as usize)
            }
        }
    }
}

impl Report {
    fn chart(
        &self,
        title: &'static str,
        value: impl Fn(&Measurement) -> f64,
        ideal: impl Fn(&Measurement) -> Option<f64>,
    ) -> Chart {
        let x_labels =
            self.measurements.iter().map(|one| one.setting(self.axis)).unique().collect_vec();
        let x = |one: &Measurement| {
            x_labels.iter().position(|label| *label == one.setting(self.axis)).unwrap_or(0) as f64
        };
        let others = self.varied().into_iter().filter(|&axis| axis != self.axis).collect_vec();
        let name = |one: &Measurement| match &others[..] {
            [] => "measured".to_owned(),
            others => others.iter().map(|&axis| format!("{axis} {}", one.setting(axis))).join(", "),
        };
        let members =
            |series: String| self.measurements.iter().filter(move |one| name(one) == series);
        let names = self.measurements.iter().map(name).unique().collect_vec();
        Chart {
            title,
            x_name: self.axis.to_string(),
            ideal: names
                .last()
                .cloned()
                .into_iter()
                .flat_map(members)
                .filter_map(|one| Some((x(one), ideal(one)?)))
                .collect(),
            series: names
                .into_iter()
                .map(|series| Series {
                    name: series.clone(),
                    points: members(series).map(|one| (x(one), value(one))).collect(),
                })
                .collect(),
            x_labels,
            logarithmic: false,
            categorical: matches!(self.axis, Axis::Scheduler | Axis::Engine),
        }
    }

    pub fn charts(&self) -> Vec<Chart> {
        let threads = |one: &Measurement| Some(one.trial.threads as f64);
        let points = |values: &[f64]| {
            values.iter().enumerate().map(|(x, value)| (x as f64, value.log2())).collect()
        };
        vec![
            self.chart("Speed-up over the sequential run", Measurement::speed_up, threads),
            Chart {
                title: "Predicted speed-up, not measured",
                x_name: "workers".to_owned(),
                x_labels: PREDICTED_WORKERS.map(|workers| workers.to_string()).to_vec(),
                series: self
                    .predictions
                    .iter()
                    .map(|one| Series {
                        name: one.scheduler.to_string(),
                        points: points(&one.speed_ups),
                    })
                    .collect(),
                ideal: points(&PREDICTED_WORKERS.map(|workers| workers as f64)),
                logarithmic: true,
                categorical: false,
            },
            self.chart(
                "Time in seconds",
                |one| one.run.seconds,
                |one| Some(one.sequential / one.trial.threads as f64),
            ),
            self.chart("Scalability over one worker", Measurement::scalability, threads),
            self.chart("Efficiency", Measurement::efficiency, |_| Some(1.0)),
            self.chart("Tasks", |one| one.run.sum(|totals| totals.tasks) as f64, |_| None),
            self.chart("Share of time waiting", Measurement::waiting, |_| Some(0.0)),
        ]
    }

    /// All charts on one page.
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        const COLOURS: [RGBColor; 4] = [
            RGBColor(0, 114, 178),
            RGBColor(213, 94, 0),
            RGBColor(0, 158, 115),
            RGBColor(204, 121, 167),
        ];
        const LEGEND_ROOM: f64 = 1.4;
        const GREY: RGBColor = RGBColor(130, 130, 130);
        let page = SVGBackend::with_string(svg, (1100, 1440)).into_drawing_area();
        page.fill(&WHITE)?;
        let panels = page.titled(&self.constants(), ("sans-serif", 24))?.split_evenly((4, 2));
        for (chart, panel) in self.charts().iter().zip(&panels) {
            let ([left, right], [low, high]) = (chart.x_range(), chart.y_range());
            let mut plot = ChartBuilder::on(panel)
                .caption(chart.title, ("sans-serif", 20))
                .margin(18)
                .x_label_area_size(42)
                .y_label_area_size(52)
                .build_cartesian_2d(
                    left..right,
                    low..high * if chart.logarithmic { 1.0 } else { LEGEND_ROOM },
                )?;
            let x_label = |x: &f64| {
                chart
                    .x_labels
                    .get(x.round() as usize)
                    .filter(|_| (x - x.round()).abs() < 1e-6)
                    .cloned()
                    .unwrap_or_default()
            };
            plot.configure_mesh()
                .disable_x_mesh()
                .max_light_lines(0)
                .x_labels(chart.x_labels.len() + 1)
                .x_desc(&chart.x_name)
                .label_style(("sans-serif", 15))
                .x_label_formatter(&x_label)
                .y_label_formatter(&|y| chart.y_label(*y))
                .draw()?;
            let key = |colour: RGBColor| {
                move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
            };
            if !chart.ideal.is_empty() {
                plot.draw_series(DashedLineSeries::new(chart.ideal.clone(), 6, 5, GREY.into()))?
                    .label("ideal")
                    .legend(key(GREY));
            }
            for (Series { name, points }, &colour) in
                chart.series.iter().zip(COLOURS.iter().cycle())
            {
                plot.draw_series(
                    points.iter().map(|&point| Circle::new(point, 5, colour.filled())),
                )?
                .label(name)
                .legend(key(colour));
                plot.draw_series(
                    chart
                        .strokes(points)
                        .into_iter()
                        .map(|stroke| PathElement::new(stroke, colour.stroke_width(2))),
                )?;
            }
            plot.configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .label_font(("sans-serif", 15))
                .background_style(WHITE.mix(0.8))
                .draw()?;
        }
        Ok(page.present()?)
    }
}
