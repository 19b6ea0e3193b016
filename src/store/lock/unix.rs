//! The lock is on the file itself, and each replacement is locked before it gets the name.

use std::{
    fs::{File, TryLockError},
    io,
    path::PathBuf,
};

use same_file::Handle;

use super::{AccessError, read_all};
use crate::store::atomic;

pub(in crate::store) struct LockedInPlace {
    path: PathBuf,
    /// Holds the lock.
    file: File,
    lock_failure: Option<io::Error>,
}

impl LockedInPlace {
    pub fn open(path: PathBuf) -> Result<(Self, Vec<u8>), AccessError> {
        // On NFS an exclusive lock needs a file that is open for writing. A read-only checkpoint
        // still has an answer to give.
        let file =
            File::options().read(true).write(true).open(&path).or_else(|_| File::open(&path))?;
        let lock_failure = lock(&file)?;
        // The owner may have replaced the file, and let go of this one, since it was opened.
        if Handle::from_file(file.try_clone()?)? != Handle::from_path(&path)? {
            return Err(AccessError::InUse);
        }
        let contents = read_all(&file)?;
        Ok((Self { path, file, lock_failure }, contents))
    }

    pub fn create(path: PathBuf, contents: &[u8]) -> Result<Self, AccessError> {
        let temporary = atomic::write_temporary(&path, contents)?;
        let lock_failure = lock(temporary.as_file())?;
        match temporary.persist_noclobber(&path) {
            Ok(file) => {
                atomic::sync_folder(&path);
                Ok(Self { path, file, lock_failure })
            }
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                Err(AccessError::InUse)
            }
            Err(failure) => Err(failure.error.into()),
        }
    }

    pub fn replace(&mut self, contents: &[u8]) -> Result<(), AccessError> {
        let temporary = atomic::write_temporary(&self.path, contents)?;
        let lock_failure = lock(temporary.as_file())?;
        self.file = temporary.persist(&self.path).map_err(io::Error::from)?;
        self.lock_failure = lock_failure;
        atomic::sync_folder(&self.path);
        Ok(())
    }

    /// Why the file is not locked, if it is not.
    pub fn lock_failure(&self) -> Option<&io::Error> {
        self.lock_failure.as_ref()
    }
}

/// Some cluster file systems have no locks. A run there is better than none, so that is no error.
fn lock(file: &File) -> Result<Option<io::Error>, AccessError> {
    match file.try_lock() {
        Ok(()) => Ok(None),
        Err(TryLockError::WouldBlock) => Err(AccessError::InUse),
        Err(TryLockError::Error(failure)) => Ok(Some(failure)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resumed_file_is_open_for_writing_as_nfs_needs() {
        let existing = tempfile::NamedTempFile::new().unwrap();
        let (resumed, _) = LockedInPlace::open(existing.path().to_owned()).unwrap();
        resumed.file.set_len(0).unwrap();
    }
}
