//! Opening, saving and exporting from the screen, and the drafts that keep unsaved boards.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use itertools::Itertools;

use super::{
    app::{App, View},
    popup::Purpose,
};
use crate::{
    Error,
    figures::duration,
    format::{self, Document, Format, Picture, presets},
    store::write_atomically,
};

/// The drafts that are kept; older ones go.
const MAX_DRAFTS: usize = 20;

/// The folder where boards that were edited but not saved are kept, if there is one.
#[derive(Default)]
pub(super) struct Drafts(pub Option<PathBuf>);

impl Drafts {
    pub fn of_user() -> Self {
        Self(
            dirs::state_dir()
                .or_else(dirs::data_local_dir)
                .map(|folder| folder.join("nq-tui").join("drafts")),
        )
    }

    /// Each draft with its age in seconds, newest first.
    fn list(&self) -> Vec<(f64, PathBuf)> {
        let entries =
            self.0.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        let age = |entry: &fs::DirEntry| {
            Some(
                SystemTime::now()
                    .duration_since(entry.metadata().ok()?.modified().ok()?)
                    .unwrap_or_default()
                    .as_secs_f64(),
            )
        };
        let drafts =
            entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("draft-"));
        drafts
            .filter_map(|entry| Some((age(&entry)?, entry.path())))
            .sorted_by(|a, b| a.0.total_cmp(&b.0))
            .collect()
    }

    pub fn keep(&self, document: &Document) -> Result<(), Error> {
        let folder = self.0.as_ref().ok_or_else(|| Error::new("there is no folder for drafts"))?;
        fs::create_dir_all(folder).map_err(Error::new)?;
        let text = document.write(Format::Grid);
        write_atomically(
            &folder.join(format!("draft-{:08x}.txt", crc32fast::hash(text.as_bytes()))),
            text.as_bytes(),
        )?;
        // An old draft that cannot be removed does no harm.
        self.list().iter().skip(MAX_DRAFTS).for_each(|(_, path)| _ = fs::remove_file(path));
        Ok(())
    }
}

/// A row of the picker.
pub(super) struct Choice {
    pub name: String,
    pub blurb: String,
    /// `None` stands for typing a file's name.
    pub document: Option<Document>,
}

/// Reads `~/` as the home folder.
pub(super) fn expand(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// `text` extended as far as the files that it could mean agree.
pub(super) fn complete(text: &str) -> Option<String> {
    let (folder, start) =
        text.split_at(text.rfind(std::path::is_separator).map_or(0, |slash| slash + 1));
    let entries =
        fs::read_dir(expand(if folder.is_empty() { "." } else { folder })).ok()?.flatten();
    let names = entries.filter_map(|entry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    });
    let shared = |a: String, b: String| {
        a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    Some(format!("{folder}{}", names.filter(|name| name.starts_with(start)).reduce(shared)?))
}

impl App {
    pub fn choices(&self) -> Vec<Choice> {
        let presets = presets::ALL.iter().map(|preset| Choice {
            name: preset.name.into(),
            blurb: preset.blurb().into(),
            document: Some(preset.document()),
        });
        let file = Choice {
            name: "a file…".into(),
            blurb: "Type the name of a board file. You can also paste a board into the window."
                .into(),
            document: None,
        };
        let draft = |(age, path): (f64, PathBuf)| {
            Some(Choice {
                name: "unsaved".into(),
                blurb: format!("A board that you left unsaved {} ago.", duration(age)),
                document: Some(format::load(&path).ok()?),
            })
        };
        presets.chain([file]).chain(self.drafts.list().into_iter().filter_map(draft)).collect()
    }

    pub fn open(&mut self, document: Document, path: Option<PathBuf>) -> Result<(), Error> {
        let unsaved = self.editor.is_unsaved().then(|| self.editor.document().clone());
        self.editor.replace(document)?;
        self.editor.mark_clean(path);
        self.editor.cursor = Default::default();
        if let Some(unsaved) = unsaved {
            let kept =
                if self.drafts.keep(&unsaved).is_ok() { ", and it is kept under o" } else { "" };
            self.say(format!("opened; u brings your unsaved board back{kept}"));
        }
        Ok(())
    }

    pub fn export_name(&self) -> &'static str {
        match self.view {
            View::Timeline => "trace.json",
            View::Lab => "lab.svg",
            View::Solve if self.show_heat => "heat.svg",
            _ => "board.svg",
        }
    }

    /// Writes the board, or for an export whatever the view shows.
    pub fn write(&mut self, path: PathBuf, purpose: Purpose) -> Result<(), Error> {
        let (format, extension) =
            (Format::of_path(&path), path.extension().unwrap_or_default().to_ascii_lowercase());
        if ["png", "jpg", "jpeg", "gif", "pdf"].iter().any(|picture| extension == *picture) {
            return Err(Error::new("pictures are written as SVG only: end the name with .svg"));
        }
        let contents = if purpose == Purpose::Save {
            self.editor.document().write(format)
        } else {
            self.exported(&path)?
        };
        write_atomically(&path, contents.as_bytes())?;
        let left_out = purpose == Purpose::Save
            && self.view == View::Peace
            && self.peace.armies() != Default::default();
        self.say(format!(
            "wrote {}{}",
            path.display(),
            if left_out { ", without the armies: E exports those" } else { "" }
        ));
        // A picture cannot be opened again, so it saves nothing.
        if purpose == Purpose::Save && format != Format::Svg {
            self.editor.mark_clean(Some(path));
        }
        Ok(())
    }

    fn exported(&self, path: &Path) -> Result<String, Error> {
        let (format, nothing) = (Format::of_path(path), || {
            Error::new("there is nothing to export yet: press enter first")
        });
        let (board, armies) = (self.editor.board(), self.peace.armies());
        let queens = match self.view {
            View::Timeline => {
                return Ok(self
                    .run_of(View::Timeline)
                    .ok_or_else(nothing)?
                    .monitor()
                    .chrome_trace());
            }
            View::Lab => {
                let report = self.lab.report.lock();
                report.measurements.first().ok_or_else(nothing)?;
                return Ok(if format == Format::Svg { report.svg() } else { report.csv() });
            }
            View::Peace if format == Format::Svg => {
                return Ok(Picture {
                    white: &armies.white,
                    black: &armies.black,
                    ..Picture::of(&self.peace.board)
                }
                .svg());
            }
            View::Peace => return Ok(armies.grid(&self.peace.board)),
            View::Separate => {
                return Ok(Document::from(
                    self.separate
                        .browser
                        .shown()
                        .and_then(|walker| walker.board())
                        .ok_or_else(nothing)?,
                )
                .write(format));
            }
            View::Trace => self.trace.tracer.as_ref().map(|tracer| &tracer.queens[..]),
            View::Solve => self.solve.solution(),
        };
        let (white, heat) = (
            queens.unwrap_or_default(),
            self.solve.heat.as_ref().filter(|_| self.show_heat && self.view == View::Solve),
        );
        Ok(match (format, heat) {
            (Format::Svg, Some(heat)) => {
                Picture { heat: Some((&heat.solutions, &heat.squares)), ..Picture::of(board) }.svg()
            }
            (Format::Svg, None) => Picture { white, ..Picture::of(board) }.svg(),
            _ => Document { board: board.with_queens(white), place: self.editor.document().place }
                .write(format),
        })
    }
}
