//! Saving the board, and exporting what a view shows.

use super::App;
use crate::{
    Error,
    format::Format,
    store::write_atomically,
    tui::popup::{Destination, Writing},
};

const PICTURE_EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "gif", "pdf"];

impl App {
    pub(super) fn write(
        &mut self,
        Destination { path, writing }: Destination,
    ) -> Result<(), Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if PICTURE_EXTENSIONS.iter().any(|picture| extension == *picture) {
            return Err(Error::new("pictures are written as SVG only: end the name with .svg"));
        }
        let format = Format::of_path(&path);
        let contents = match writing {
            Writing::Save => self.workspace.editor.document().write(format),
            Writing::Export => self
                .front()
                .export(format, &self.workspace)
                .ok_or_else(|| Error::new("there is nothing to export yet: press enter first"))?,
        };
        write_atomically(&path, contents.as_bytes())?;
        let mut remark = format!("wrote {}", path.display());
        if writing == Writing::Save {
            if let Some(part) = self.front().unsaved_part() {
                remark += &format!(", without {part}: E exports those");
            }
            // A picture cannot be opened again, so it saves nothing.
            if format != Format::Svg {
                self.workspace.editor.mark_clean(Some(path));
            }
        }
        self.workspace.notice.say(remark);
        Ok(())
    }
}
