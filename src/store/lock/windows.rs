//! Windows does not replace a file that is open, so the file stays closed and the lock is a second
//! file beside it, which nobody else may open and which goes when it is closed.

use std::{
    fs::File,
    io,
    os::windows::fs::OpenOptionsExt,
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use super::{AccessError, read_all};
use crate::store::atomic;

const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
const ERROR_SHARING_VIOLATION: i32 = 32;
/// A virus scanner or an indexer often has a new file open for a moment.
const RETRIES: usize = 20;
const PAUSE: Duration = Duration::from_millis(10);

pub(in crate::store) struct LockedBeside {
    path: PathBuf,
    lock: io::Result<File>,
}

impl LockedBeside {
    pub fn open(path: PathBuf) -> Result<(Self, Vec<u8>), AccessError> {
        let locked = Self::lock(path)?;
        let contents = read_all(&File::open(&locked.path)?)?;
        Ok((locked, contents))
    }

    pub fn create(path: PathBuf, contents: &[u8]) -> Result<Self, AccessError> {
        let mut locked = Self::lock(path)?;
        if locked.path.exists() {
            return Err(AccessError::InUse);
        }
        locked.replace(contents)?;
        Ok(locked)
    }

    /// A checkpoint in a read-only folder still has an answer to give, so no lock is no error.
    fn lock(path: PathBuf) -> Result<Self, AccessError> {
        let lock = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .share_mode(0)
            .custom_flags(FILE_FLAG_DELETE_ON_CLOSE)
            .open(lock_path(&path));
        match lock {
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => {
                Err(AccessError::InUse)
            }
            lock => Ok(Self { path, lock }),
        }
    }

    pub fn replace(&mut self, contents: &[u8]) -> Result<(), AccessError> {
        let mut temporary = atomic::write_temporary(&self.path, contents)?.into_temp_path();
        for _ in 0..RETRIES {
            match temporary.persist(&self.path) {
                Ok(()) => return Ok(()),
                Err(failure) => temporary = failure.path,
            }
            thread::sleep(PAUSE);
        }
        Ok(temporary.persist(&self.path).map_err(io::Error::from)?)
    }

    /// Why the file is not locked, if it is not.
    pub fn lock_failure(&self) -> Option<&io::Error> {
        self.lock.as_ref().err()
    }
}

/// A name that no file of the user's has, since the file is deleted.
fn lock_path(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".nq-tui-lock");
    name.into()
}
