//! The checkpoint file: its format, its lock and its atomic replacement.

use std::{
    collections::BTreeMap,
    fs::{File, TryLockError},
    io::{self, Read},
    path::{Path, PathBuf},
};

use same_file::Handle;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{atomic, ranges::Ranges};

const MAGIC: &str = "nq-tui checkpoint";
const FORMAT: u32 = 1;
/// Far more than any real checkpoint, so that a wrong path is refused without being read whole.
const MAX_BYTES: u64 = 256 << 20;

#[derive(Debug, thiserror::Error)]
#[error("checkpoint {} {fault}", path.display())]
pub(crate) struct CheckpointError {
    pub(super) path: PathBuf,
    pub(super) fault: Fault,
}

impl From<CheckpointError> for crate::Error {
    fn from(error: CheckpointError) -> Self {
        Self::new(error)
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("cannot be used: {0}")]
    Io(#[from] io::Error),
    #[error("is in use by another process")]
    InUse,
    #[error("is damaged, or is not a checkpoint: it does not begin with \"{MAGIC}\"")]
    Foreign,
    #[error("is damaged: {0}")]
    Damaged(String),
    #[error("has format {0}, and this release reads up to format {FORMAT}; use a newer nq-tui")]
    Newer(u32),
    #[error("belongs to another problem or board: it holds \"{}\"", .0.escape_debug())]
    OtherProblem(String),
}

/// The tasks of one job that are done, and their total.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StageRecord {
    pub tasks: u64,
    pub done: Ranges,
    pub total: Value,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Contents {
    /// The question in full. Its first line is a summary for messages.
    pub problem: String,
    /// Decisions that a resumed run must repeat, and results that belong to no task.
    pub notes: BTreeMap<String, Value>,
    pub stages: BTreeMap<String, StageRecord>,
}

impl Contents {
    /// A header line with the format and a CRC-32 of the rest, then JSON.
    pub fn encode(&self) -> String {
        let body = serde_json::to_string(self).expect("maps with string keys serialise") + "\n";
        format!("{MAGIC} {FORMAT} {:08x}\n{body}", crc32fast::hash(body.as_bytes()))
    }

    fn decode(bytes: &[u8]) -> Result<Self, Fault> {
        let damaged = |how: &str| Fault::Damaged(how.to_owned());
        let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or(Fault::Foreign)?;
        let text = std::str::from_utf8(rest).map_err(|_| damaged("it is not text"))?;
        let (header, body) = text.split_once('\n').ok_or_else(|| damaged("it is cut short"))?;
        let (format, checksum) =
            header.strip_prefix(' ').and_then(|fields| fields.split_once(' ')).unwrap_or_default();
        match format.parse() {
            Ok(FORMAT) => {}
            Ok(newer) if newer > FORMAT => return Err(Fault::Newer(newer)),
            _ => return Err(damaged("its first line has no format version")),
        }
        if checksum != format!("{:08x}", crc32fast::hash(body.as_bytes())) {
            return Err(damaged("its checksum does not match"));
        }
        serde_json::from_str(body).map_err(|error| damaged(&error.to_string()))
    }
}

/// A checkpoint file that this process has locked.
pub(super) struct Checkpoint {
    path: PathBuf,
    /// Holds the lock. The system releases it when the process dies, however it dies.
    _file: File,
}

impl Checkpoint {
    /// Opens the checkpoint of `problem` at `path`, or creates it.
    pub fn open(path: &Path, problem: &str) -> Result<(Self, Contents), Fault> {
        let path = atomic::resolve(path);
        match std::fs::metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Self::create(path, problem);
            }
            Ok(existing) if !existing.is_file() => {
                return Err(io::Error::other("it is not a regular file").into());
            }
            _ => {}
        }
        let file = File::open(&path)?;
        lock(&file)?;
        // The owner may have replaced the file, and let go of this one, since it was opened.
        if Handle::from_file(file.try_clone()?)? != Handle::from_path(&path)? {
            return Err(Fault::InUse);
        }
        let mut bytes = Vec::new();
        (&file).take(MAX_BYTES).read_to_end(&mut bytes)?;
        let contents = Contents::decode(&bytes)?;
        if contents.problem != problem {
            return Err(Fault::OtherProblem(
                contents.problem.lines().next().unwrap_or_default().to_owned(),
            ));
        }
        Ok((Self { path, _file: file }, contents))
    }

    fn create(path: PathBuf, problem: &str) -> Result<(Self, Contents), Fault> {
        let contents = Contents { problem: problem.to_owned(), ..Contents::default() };
        let staged = atomic::stage(&path, contents.encode().as_bytes())?;
        lock(staged.as_file())?;
        match staged.persist_noclobber(&path) {
            Ok(file) => Ok((Self { path, _file: file }, contents)),
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                Err(Fault::InUse)
            }
            Err(failure) => Err(failure.error.into()),
        }
    }

    /// Replaces the file. The new one is locked before it gets the name, so it is never free.
    pub fn replace(&mut self, encoded: &str) -> Result<(), Fault> {
        let staged = atomic::stage(&self.path, encoded.as_bytes())?;
        lock(staged.as_file())?;
        self._file = staged.persist(&self.path).map_err(io::Error::from)?;
        Ok(())
    }
}

fn lock(file: &File) -> Result<(), Fault> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(Fault::InUse),
        // Some cluster file systems have no locks; a run there is better than none.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}
