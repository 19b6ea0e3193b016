//! The few SVG shapes that slides are made of, and their colours.

use itertools::Itertools;

use crate::{format::Picture, lab::chart::Point};

pub(super) const INK: &str = "#1f2430";
pub(super) const MUTED: &str = "#59627a";
pub(super) const GREY: &str = "#c5cbd8";
pub(super) const FAINT: &str = "#edf0f5";
pub(super) const WHITE: &str = "#fff";
pub(super) const BLUE: &str = "#0072b2";
pub(super) const RED: &str = "#d55e00";
pub(super) const AMBER: &str = "#e69f00";
pub(super) const SKY: &str = "#56b4e9";
pub(super) const YELLOW: &str = "#f0e442";
pub(super) const PINK: &str = "#cc79a7";
/// Okabe and Ito's colours, which people of all kinds of colour vision tell apart, and Tol's indigo.
pub(super) const PALETTE: [&str; 8] = [BLUE, RED, "#009e73", PINK, AMBER, SKY, "#332288", YELLOW];

/// The mean width of a character over its size, in the widest of the usual fonts.
const CHARACTER_WIDTH: f64 = 0.56;
const BOLD_WIDTH: f64 = 0.63;
/// Text shrinks to this part of its size before any of it is left out.
const SMALLEST_SHRINK: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn at(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle(self) -> f64 {
        self.top.midpoint(self.bottom)
    }

    /// Where a point of the unit square lies, counted from the bottom left.
    pub fn place(self, (x, y): Point) -> Point {
        (self.left + x * self.width(), self.bottom - y * self.height())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    colour: &'static str,
    is_bold: bool,
    anchor: &'static str,
}

impl Font {
    pub const fn new(size: f64, colour: &'static str) -> Self {
        Self { size, colour, is_bold: false, anchor: "start" }
    }

    pub const fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub const fn right_aligned(self) -> Self {
        Self { anchor: "end", ..self }
    }

    /// An estimate, since the viewer chooses the font.
    pub fn width(self, text: &str) -> f64 {
        let each = if self.is_bold { BOLD_WIDTH } else { CHARACTER_WIDTH };
        text.chars().count() as f64 * self.size * each
    }
}

#[derive(Default)]
pub(super) struct Svg {
    pub source: String,
}

impl Svg {
    pub fn element(&mut self, element: &str) {
        self.source.push_str(element);
        self.source.push('\n');
    }

    pub fn rect(&mut self, area: Area, fill: &str) {
        let Area { left, top, .. } = area;
        self.element(&format!(
            r#"<rect x="{left:.1}" y="{top:.1}" width="{:.2}" height="{:.2}" fill="{fill}"/>"#,
            area.width().max(0.0),
            area.height().max(0.0)
        ));
    }

    /// `dashes` are the lengths of a dash and a gap in turn, or `none`.
    pub fn line(&mut self, points: &[Point], colour: &str, width: f64, dashes: &str) {
        self.element(&format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}" stroke-linejoin="round"/>"#,
            coordinates(points)
        ));
    }

    pub fn polygon(&mut self, points: &[Point], fill: &str, outline: &str) {
        self.element(&format!(
            r#"<polygon points="{}" fill="{fill}" stroke="{outline}" stroke-width="2"/>"#,
            coordinates(points)
        ));
    }

    pub fn circle(&mut self, (x, y): Point, radius: f64, fill: &str, outline: &str) {
        self.element(&format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{outline}" stroke-width="2"/>"#
        ));
    }

    /// One line of text whose middle is at height `y`.
    pub fn text(&mut self, (x, y): Point, text: &str, font: Font) {
        let Font { size, colour, is_bold, anchor } = font;
        let weight = if is_bold { "bold" } else { "normal" };
        self.element(&format!(
            r#"<text x="{x:.1}" y="{:.1}" font-size="{size:.1}" font-weight="{weight}" text-anchor="{anchor}" fill="{colour}">{}</text>"#,
            y + 0.35 * size,
            Picture::escape_xml(text)
        ));
    }

    /// Text that shrinks, and then loses its last words, to be no wider than `room`.
    pub fn fitted_text(&mut self, at: Point, text: &str, font: Font, room: f64) {
        let shrink = (room / font.width(text)).clamp(SMALLEST_SHRINK, 1.0);
        let font = Font { size: font.size * shrink, ..font };
        let fitting = (room / font.width("x") + 0.01) as usize;
        if text.chars().count() <= fitting {
            return self.text(at, text, font);
        }
        let start: String = text.chars().take(fitting.saturating_sub(1)).collect();
        let words = start.rsplit_once(' ').filter(|(words, _)| 2 * words.len() > start.len());
        self.text(at, &format!("{}…", words.map_or(&*start, |(words, _)| words)), font);
    }
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
}
