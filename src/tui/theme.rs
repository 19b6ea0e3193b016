//! Colours for each kind of terminal, and the ASCII stand-ins for every drawn character.
//!
//! Panels keep the terminal's own background and use mid tones that read on dark and on light.
//! Only the board paints its background.

use ratatui::{
    buffer::Buffer,
    style::{Color, Modifier, Style},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Palette {
    None,
    Basic,
    /// 256 colours, which true-colour terminals have too.
    Rich,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Theme {
    pub palette: Palette,
    pub ascii: bool,
}

/// What a square's background says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Tint {
    #[default]
    Plain,
    Cursor,
    Attacked,
    Conflict,
    /// The queen that was just placed.
    Fresh,
    WhiteGround,
    BlackGround,
    /// Behind a cut or a frontier.
    Behind,
    /// On a cut or a frontier.
    Edge,
    /// The squares that a piece of work is about.
    InHand,
    /// From 0 to 1.
    Heat(f64),
    /// On the pawn map, with a strength from 0 to 1.
    More(f64),
    Fewer(f64),
    Best,
}

impl Tint {
    /// What stands for it on an empty square where colour is scarce.
    pub fn letter(self) -> Option<char> {
        match self {
            Self::Behind => Some(':'),
            Self::Edge => Some('='),
            Self::InHand => Some('#'),
            Self::WhiteGround => Some('w'),
            Self::BlackGround => Some('b'),
            _ => None,
        }
    }
}

/// What is drawn on a square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Queen,
    Fixed,
    Pawn,
    Faint,
    White,
    Black,
    /// A queen of the worker with this number.
    Worker(usize),
}

/// The colours of one worker or line of a chart.
struct Hue {
    plain: u8,
    /// For the dark squares of a board.
    bright: u8,
    basic: Color,
    basic_bright: Color,
}

const HUES: [Hue; 6] = [
    Hue { plain: 32, bright: 81, basic: Color::Cyan, basic_bright: Color::LightCyan },
    Hue { plain: 35, bright: 84, basic: Color::Green, basic_bright: Color::LightGreen },
    Hue { plain: 172, bright: 214, basic: Color::Yellow, basic_bright: Color::LightYellow },
    Hue { plain: 134, bright: 213, basic: Color::Magenta, basic_bright: Color::LightMagenta },
    Hue { plain: 106, bright: 191, basic: Color::Blue, basic_bright: Color::LightBlue },
    Hue { plain: 167, bright: 203, basic: Color::Red, basic_bright: Color::LightRed },
];

/// Workers that share a colour differ in these.
const PATTERNS: [char; 6] = [' ', '/', '\\', 'x', '-', '+'];

impl Theme {
    fn pick(self, rich: u8, basic: Color) -> Color {
        match self.palette {
            Palette::None => Color::Reset,
            Palette::Basic => basic,
            Palette::Rich => Color::Indexed(rich),
        }
    }

    fn text(self, rich: u8, basic: Color) -> Style {
        Style::new().fg(self.pick(rich, basic))
    }

    pub fn strong(self) -> Style {
        Style::new().fg(Color::Reset).add_modifier(Modifier::BOLD)
    }

    pub fn dim(self) -> Style {
        self.text(244, Color::Reset)
    }

    pub fn border(self) -> Style {
        self.text(242, Color::DarkGray)
    }

    pub fn accent(self) -> Style {
        self.text(32, Color::Cyan)
    }

    pub fn key(self) -> Style {
        self.accent().add_modifier(Modifier::BOLD)
    }

    pub fn gold(self) -> Style {
        self.text(172, Color::Yellow)
    }

    pub fn good(self) -> Style {
        self.text(35, Color::Green)
    }

    pub fn bad(self) -> Style {
        self.text(167, Color::Red).add_modifier(Modifier::BOLD)
    }

    pub fn selected(self) -> Style {
        match self.palette {
            Palette::Rich => Style::new()
                .fg(Color::Indexed(231))
                .bg(Color::Indexed(25))
                .add_modifier(Modifier::BOLD),
            _ => Style::new().fg(Color::Reset).add_modifier(Modifier::REVERSED | Modifier::BOLD),
        }
    }

    /// A colour for each worker or line of a chart.
    pub fn series(self, number: usize) -> Style {
        let hue = &HUES[number % HUES.len()];
        self.text(hue.plain, hue.basic)
    }

    /// Whether a worker's part of a chart is filled with characters, for want of solid colour.
    pub fn is_lettered(self) -> bool {
        self.ascii || self.palette == Palette::None
    }

    /// What fills `worker`'s part of a chart.
    pub fn pattern(self, worker: usize) -> char {
        let round = worker / HUES.len();
        match char::from_digit(worker as u32, 10) {
            Some(digit) if self.is_lettered() => digit,
            None if self.is_lettered() => '=',
            _ => PATTERNS[round % PATTERNS.len()],
        }
    }

    /// `colour` as the ground of a bar, which text can stand on.
    pub fn solid(self, colour: Style) -> Style {
        if self.is_lettered() { colour } else { colour.add_modifier(Modifier::REVERSED) }
    }

    pub fn square(self, tint: Tint, dark: bool, ink: Ink) -> Style {
        const HEAT: [u8; 9] = [236, 53, 89, 125, 161, 167, 209, 215, 222];
        const MORE: [u8; 5] = [23, 29, 36, 79, 122];
        const FEWER: [u8; 5] = [95, 95, 131, 167, 166];
        let shade = |shades: [u8; 5], strength: f64| shades[(strength * 4.0).round() as usize % 5];
        let chequer = |light: u8, shaded: u8| if dark { shaded } else { light };
        let ground = match tint {
            Tint::Plain => {
                self.pick(chequer(239, 237), if dark { Color::Black } else { Color::Blue })
            }
            Tint::Cursor => self.pick(32, Color::Cyan),
            Tint::Attacked => self.pick(24, if dark { Color::Black } else { Color::Blue }),
            Tint::Conflict => self.pick(124, Color::Red),
            Tint::Fresh => self.pick(29, Color::Green),
            Tint::WhiteGround => self.pick(chequer(31, 25), Color::Magenta),
            Tint::BlackGround => self.pick(chequer(180, 137), Color::Yellow),
            Tint::Behind => self.pick(chequer(235, 233), Color::DarkGray),
            Tint::Edge => self.pick(chequer(61, 60), Color::Magenta),
            Tint::InHand => self.pick(chequer(30, 23), Color::Green),
            Tint::More(strength) => self.pick(shade(MORE, strength), Color::Green),
            Tint::Fewer(strength) => self.pick(shade(FEWER, strength), Color::Red),
            Tint::Best => self.pick(220, Color::Yellow),
            Tint::Heat(warmth) => self.pick(
                HEAT[(warmth * 8.0).round() as usize % 9],
                [Color::Black, Color::Blue, Color::Magenta, Color::Red]
                    [(warmth * 3.0).round() as usize % 4],
            ),
        };
        let on_bright = matches!(tint, Tint::BlackGround | Tint::Best)
            || matches!(tint, Tint::More(strength) if strength >= 0.375 || self.palette == Palette::Basic)
            || matches!(tint, Tint::Heat(warmth) if warmth > 0.68 && self.palette == Palette::Rich);
        let figure = match ink {
            Ink::Black
                if self.palette == Palette::Basic
                    && matches!(tint, Tint::Plain | Tint::Attacked) =>
            {
                Color::LightRed
            }
            Ink::Black => self.pick(16, Color::Black),
            _ if on_bright => self.pick(235, Color::Black),
            Ink::Worker(number) => {
                let hue = &HUES[number % HUES.len()];
                self.pick(hue.bright, hue.basic_bright)
            }
            Ink::Queen => self.pick(220, Color::LightYellow),
            Ink::Fixed => self.pick(210, Color::LightRed),
            Ink::Pawn | Ink::White => self.pick(255, Color::White),
            Ink::Faint => self.pick(if tint == Tint::Plain { 245 } else { 74 }, Color::Gray),
        };
        let style = Style::reset().fg(figure).bg(ground);
        if self.palette == Palette::None && matches!(tint, Tint::Cursor | Tint::Conflict) {
            style.add_modifier(Modifier::REVERSED)
        } else {
            style
        }
    }

    /// A square in the colour of `ink`, with a dark figure on it.
    pub fn filled_square(self, ink: Ink) -> Style {
        let ground = self.square(Tint::Plain, true, ink).fg.unwrap_or(Color::Reset);
        Style::reset().fg(self.pick(16, Color::Black)).bg(ground)
    }

    /// The last touch on a frame.
    pub fn finish(self, buffer: &mut Buffer) {
        if self.ascii { Self::keep_to_ascii(buffer) } else { Self::close_seams(buffer) }
    }

    /// Many fonts draw blocks a little short of the top of the cell. Their inverse in reverse video has no gap.
    fn close_seams(buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            let inverse = match cell.symbol() {
                "█" => ' ',
                "▀" => '▄',
                "▛" => '▗',
                "▜" => '▖',
                "\u{a0}" => {
                    cell.set_char(' ');
                    continue;
                }
                _ => continue,
            };
            cell.set_char(inverse).modifier.toggle(Modifier::REVERSED);
        }
    }

    fn keep_to_ascii(buffer: &mut Buffer) {
        // This sign needs two characters, and always has a space after it.
        for index in 1..buffer.content.len() {
            if buffer.content[index - 1].symbol() == "±" {
                buffer.content[index - 1].set_char('+');
                buffer.content[index].set_char('-');
            }
        }
        for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            let plain = match cell.symbol().chars().next().unwrap_or(' ') {
                '─' | '━' => '-',
                '│' | '▏' | '┃' => '|',
                '\u{2500}'..='\u{257f}' => '+',
                '▁' | '▂' => '_',
                '▃' | '▄' | '▅' => '=',
                '░' | '·' => '.',
                '▒' => '~',
                '\u{2580}'..='\u{259f}' => '#',
                '×' => 'x',
                '←' | '◂' => '<',
                '→' | '▸' => '>',
                '↑' | '▴' => '^',
                '♦' | '◆' => '*',
                '●' => 'o',
                '■' => '#',
                '▲' => 'A',
                '\u{a0}' => ' ',
                '♙' => 'P',
                '↓' | '▾' => 'v',
                '♛' => 'Q',
                '…' => '~',
                '•' => '+',
                '\u{2800}'..='\u{28ff}' => '*',
                _ => '?',
            };
            cell.set_char(plain);
        }
    }
}
