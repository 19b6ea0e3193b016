//! A report's charts on one SVG page.

use std::error::Error;

use plotters::{coord::Shift, prelude::*};

use super::{Chart, Report};

const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const GREY: RGBColor = RGBColor(130, 130, 130);
/// The y axis is this much longer than the data, to keep the key clear of it.
const KEY_ROOM: f64 = 1.4;

impl Report {
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn Error>> {
        let page = SVGBackend::with_string(svg, (1100, 1440)).into_drawing_area();
        page.fill(&WHITE)?;
        let title =
            [self.constants()].into_iter().chain(self.caveat()).collect::<Vec<_>>().join("; ");
        let panels = page.titled(&title, ("sans-serif", 22))?.split_evenly((4, 2));
        for (chart, panel) in self.charts().iter().zip(&panels) {
            draw_chart(chart, panel)?;
        }
        Ok(page.present()?)
    }
}

fn draw_chart(chart: &Chart, panel: &DrawingArea<SVGBackend, Shift>) -> Result<(), Box<dyn Error>> {
    let [left, right] = chart.x_range();
    let [low, high] = chart.y_range();
    let top = if chart.logarithmic { high } else { high * KEY_ROOM };
    let mut plot = ChartBuilder::on(panel)
        .caption(&chart.title, ("sans-serif", 20))
        .margin(18)
        .x_label_area_size(42)
        .y_label_area_size(52)
        .build_cartesian_2d(left..right, low..top)?;
    let x_label = |x: &f64| {
        let is_whole = (x - x.round()).abs() < 1e-6;
        chart.x_labels.get(x.round() as usize).filter(|_| is_whole).cloned().unwrap_or_default()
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
        let ideal = DashedLineSeries::new(chart.ideal.clone(), 6, 5, GREY.into());
        plot.draw_series(ideal)?.label("ideal").legend(key(GREY));
    }
    for (series, &colour) in chart.series.iter().zip(COLOURS.iter().cycle()) {
        let marks = series.points.iter().map(|&point| Circle::new(point, 5, colour.filled()));
        plot.draw_series(marks)?.label(&series.name).legend(key(colour));
        let strokes = chart.strokes(&series.points).into_iter();
        plot.draw_series(strokes.map(|stroke| PathElement::new(stroke, colour.stroke_width(2))))?;
    }
    plot.configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.8))
        .draw()?;
    Ok(())
}
