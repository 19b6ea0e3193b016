//! The file that a running program appends its event lines to.

use std::{
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom},
    path::PathBuf,
};

use tempfile::TempPath;

use super::{
    ProgramRun,
    tasks::{EventLog, LineReader, MAX_FILE_BYTES, TOO_LARGE},
};
use crate::{Error, figures::counted};

const CHUNK_BYTES: usize = 1 << 18;
/// With nobody looking, event lines are left until the program has ended, or this many bytes wait.
pub(super) const UNWATCHED_BYTES: u64 = 256 << 20;

/// An empty file that only this user can open, and that goes when the path is dropped.
pub(super) fn create() -> Result<TempPath, Error> {
    let file = tempfile::Builder::new().prefix("nq-tui-events-").tempfile();
    let refuse = |error| Error::new(format!("cannot make a file for event lines: {error}"));
    Ok(file.map_err(refuse)?.into_temp_path())
}

pub(super) struct EventFile {
    path: PathBuf,
    offset: u64,
    reader: LineReader,
    /// Why the rest of the file is thrown away, once it is.
    abandoned: Option<String>,
}

impl EventFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, offset: 0, reader: LineReader::default(), abandoned: None }
    }

    /// Reads what has been appended, if that is at least `least` bytes. Past a limit it empties the
    /// file instead, so that a flood fills neither memory nor the disk.
    pub fn catch_up(&mut self, log: &mut EventLog, least: u64) {
        if self.abandoned.is_none() {
            self.abandoned = self.read(log, least).err();
        }
        if self.abandoned.is_some() && self.length().is_ok_and(|length| length > 0) {
            let _ = File::options().write(true).open(&self.path).and_then(|file| file.set_len(0));
        }
    }

    fn length(&self) -> io::Result<u64> {
        fs::metadata(&self.path).map(|file| file.len())
    }

    fn read(&mut self, log: &mut EventLog, least: u64) -> Result<(), String> {
        let unreadable = |error: io::Error| format!("the file cannot be read: {error}");
        // A program may remove the file in order to make it anew.
        let Ok(end) = self.length() else { return Ok(()) };
        if end < self.offset {
            return Err("the file was emptied; open it to append, and not to write".to_owned());
        }
        if end - self.offset < least.max(1) {
            return Ok(());
        }
        let mut file = File::open(&self.path).map_err(unreadable)?;
        file.seek(SeekFrom::Start(self.offset)).map_err(unreadable)?;
        let mut chunk = vec![0; CHUNK_BYTES];
        while self.offset < end {
            let length = file.read(&mut chunk).map_err(unreadable)?;
            if length == 0 {
                break;
            }
            self.offset += length as u64;
            self.reader.read(&chunk[..length], log)?;
            if file.metadata().is_ok_and(|file| file.len() > MAX_FILE_BYTES) {
                return Err(TOO_LARGE.to_owned());
            }
        }
        Ok(())
    }

    /// Reads the rest into the run's log, and notes what was lost.
    pub fn finish(mut self, run: &mut ProgramRun) {
        self.catch_up(&mut run.log, 0);
        let reader = self.reader;
        let mut notices: Vec<String> =
            reader.malformed.iter().map(|line| format!("event {line}")).collect();
        let unnamed = reader.malformed_count - notices.len() as u64;
        if unnamed > 0 {
            notices.push(format!("{} malformed", counted(unnamed, "more event line")));
        }
        notices.extend(
            self.abandoned
                .as_ref()
                .map(|cause| format!("the rest of the event lines were not read: {cause}")),
        );
        run.has_all_events = notices.is_empty();
        if !run.has_all_events {
            notices
                .push("since event lines were lost, no subtree is reported as missed".to_owned());
        }
        notices.extend(
            reader
                .cut_short()
                .filter(|_| self.abandoned.is_none())
                .map(|line| format!("event {line}")),
        );
        run.notices.extend(notices);
    }
}
