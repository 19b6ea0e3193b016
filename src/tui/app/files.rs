//! Saving the board, and exporting what a view shows.

use super::App;
use crate::{
    Error,
    format::Format,
    store::write_atomically,
    tui::{
        export::Exportable,
        popup::{Destination, Writing},
    },
};

fn nothing_to_export() -> Error {
    Error::new("there is nothing to export yet: press enter, and let it finish")
}

impl App {
    pub(super) fn exportable(&self) -> Result<Exportable, Error> {
        self.front().exportable(&self.workspace).ok_or_else(nothing_to_export)
    }

    pub(super) fn write(
        &mut self,
        Destination { path, writing }: Destination,
    ) -> Result<(), Error> {
        let format = Format::of_path(&path);
        let contents = match writing {
            Writing::Save => self.workspace.editor.document().write(format),
            Writing::Export(exportable) => {
                let ending = exportable.ending_of(&path)?;
                self.front().export(ending, &self.workspace).ok_or_else(nothing_to_export)?
            }
        };
        write_atomically(&path, contents.as_bytes())?;
        let mut remark =
            format!("wrote {}", std::path::absolute(&path).as_deref().unwrap_or(&path).display());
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
