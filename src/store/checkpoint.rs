//! The checkpoint file: its format, and how it is opened.

use std::{
    collections::BTreeMap,
    io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    lock::{AccessError, LockedFile},
    ranges::Ranges,
    target::WriteTarget,
};

const MAGIC: &str = "nq-tui checkpoint";
const FORMAT: u32 = 1;

#[derive(Debug, thiserror::Error)]
#[error("checkpoint {} {fault}", path.display())]
pub(crate) struct CheckpointError {
    pub(super) path: PathBuf,
    pub(super) fault: CheckpointFault,
}

impl From<CheckpointError> for crate::Error {
    fn from(error: CheckpointError) -> Self {
        Self::new(error)
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum CheckpointFault {
    #[error(transparent)]
    Access(#[from] AccessError),
    #[error("is damaged, or is not a checkpoint: it does not begin with \"{MAGIC}\"")]
    Foreign,
    #[error("is damaged: {0}")]
    Damaged(String),
    #[error("has format {0}, and this release reads up to format {FORMAT}; use a newer nq-tui")]
    Newer(u32),
    #[error("belongs to another problem or board: it holds \"{}\"", .0.escape_debug())]
    OtherProblem(String),
    #[error(
        "numbers its tasks differently from this release; finish it with the release that began it"
    )]
    OtherOrder,
}

/// The tasks of one job that are done, and their total.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StageRecord {
    pub tasks: u64,
    pub done: Ranges,
    pub total: Value,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct CheckpointContents {
    /// The question in full. Its first line is a summary for messages.
    pub problem: String,
    /// Decisions that a resumed run must repeat, and results that belong to no task.
    pub notes: BTreeMap<String, Value>,
    pub stages: BTreeMap<String, StageRecord>,
}

impl CheckpointContents {
    /// A header line with the format and a CRC-32 of the rest, then JSON.
    pub fn encode(&self) -> String {
        let body = serde_json::to_string(self).expect("maps with string keys serialise") + "\n";
        format!("{MAGIC} {FORMAT} {:08x}\n{body}", crc32fast::hash(body.as_bytes()))
    }

    fn decode(bytes: &[u8]) -> Result<Self, CheckpointFault> {
        let damaged = |how: &str| CheckpointFault::Damaged(how.to_owned());
        let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or(CheckpointFault::Foreign)?;
        let text = std::str::from_utf8(rest).map_err(|_| damaged("it is not text"))?;
        let (header, body) = text.split_once('\n').ok_or_else(|| damaged("it is cut short"))?;
        let (format, checksum) =
            header.strip_prefix(' ').and_then(|fields| fields.split_once(' ')).unwrap_or_default();
        match format.parse() {
            Ok(FORMAT) => {}
            Ok(newer) if newer > FORMAT => return Err(CheckpointFault::Newer(newer)),
            _ => return Err(damaged("its first line has no format version")),
        }
        if checksum != format!("{:08x}", crc32fast::hash(body.as_bytes())) {
            return Err(damaged("its checksum does not match"));
        }
        serde_json::from_str(body).map_err(|error| damaged(&error.to_string()))
    }
}

/// Locks and reads the checkpoint of `problem` at `path`, or creates it.
pub(super) fn open(
    path: &Path,
    problem: &str,
) -> Result<(LockedFile, CheckpointContents), CheckpointFault> {
    let path = match WriteTarget::of(path).map_err(AccessError::Io)? {
        WriteTarget::File(path) => path,
        WriteTarget::Stream if path.is_file() => path.canonicalize().map_err(AccessError::Io)?,
        _ => return Err(AccessError::Io(io::Error::other("it is not a regular file")).into()),
    };
    if !path.try_exists().map_err(AccessError::Io)? {
        let contents =
            CheckpointContents { problem: problem.to_owned(), ..CheckpointContents::default() };
        return Ok((LockedFile::create(path, contents.encode().as_bytes())?, contents));
    }
    let (file, bytes) = LockedFile::open(path)?;
    let contents = CheckpointContents::decode(&bytes)?;
    if contents.problem != problem {
        let summary = contents.problem.lines().next().unwrap_or_default();
        return Err(CheckpointFault::OtherProblem(summary.to_owned()));
    }
    Ok((file, contents))
}
