//! A file that one process at a time reads and replaces. The system frees it when the process dies,
//! however it dies.

#[cfg(not(windows))]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;

#[cfg(not(windows))]
pub(super) use unix::LockedInPlace as LockedFile;
#[cfg(windows)]
pub(super) use windows::LockedBeside as LockedFile;

#[derive(Debug, thiserror::Error)]
pub(super) enum AccessError {
    #[error("cannot be used: {0}")]
    Io(#[from] io::Error),
    #[error("is in use by another process")]
    InUse,
}

/// Far more than any real checkpoint, so that a wrong path is refused without being read whole.
const MAX_BYTES: u64 = 256 << 20;

fn read_all(file: &std::fs::File) -> io::Result<Vec<u8>> {
    use io::Read;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_held_through_every_replacement_and_then_freed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.nq");
        let is_in_use = || matches!(LockedFile::open(path.clone()), Err(AccessError::InUse));
        let mut file = LockedFile::create(path.clone(), b"first").unwrap();
        assert!(is_in_use());
        file.replace(b"second").unwrap();
        assert!(is_in_use() && file.lock_failure().is_none());
        drop(file);

        // A process that another test starts shares the lock for an instant.
        while is_in_use() {}
        let (mut file, contents) = LockedFile::open(path.clone()).unwrap();
        assert_eq!(contents, b"second");
        assert!(is_in_use());
        file.replace(b"third").unwrap();
        drop(file);
        assert_eq!(std::fs::read(&path).unwrap(), b"third");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
