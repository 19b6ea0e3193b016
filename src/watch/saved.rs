//! Reads a finished run from a file: event lines, or Chrome trace events.

use std::{
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use super::{
    CountPattern, ProgramRun,
    tasks::{LineReader, MAX_FILE_BYTES, TOO_LARGE},
    trace,
};
use crate::{
    Error,
    format::{self, printable},
    problem::Question,
};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];

/// `-` is standard input.
pub(super) fn read(
    path: &Path,
    question: Option<Question>,
    pattern: Option<CountPattern>,
) -> Result<ProgramRun, Error> {
    let name = printable(&format::name_of(path));
    let file =
        format::open(path).map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
    let mut run = ProgramRun::new(name.clone(), question);
    let mut source = file.take(MAX_FILE_BYTES + 1);
    let is_too_large = std::fs::metadata(path).is_ok_and(|file| file.len() > MAX_FILE_BYTES);
    let outcome = if is_too_large { Ok(()) } else { read_into(&mut run, &mut source, pattern) };
    let outcome =
        if is_too_large || source.limit() == 0 { Err(TOO_LARGE.to_owned()) } else { outcome };
    outcome.map_err(|cause| Error::new(format!("{name}: {cause}")))?;
    Ok(run)
}

/// Tells the two forms apart by the first character.
pub(super) fn read_into(
    run: &mut ProgramRun,
    source: impl Read,
    pattern: Option<CountPattern>,
) -> Result<(), String> {
    let unreadable = |error: io::Error| format!("it cannot be read: {error}");
    let mut source = BufReader::with_capacity(1 << 18, source);
    if source.fill_buf().map_err(unreadable)?.starts_with(BYTE_ORDER_MARK) {
        source.consume(BYTE_ORDER_MARK.len());
    }
    let start = source.fill_buf().map_err(unreadable)?;
    if start.starts_with(GZIP_MAGIC) {
        return Err("it is compressed; unpack it with gunzip first".to_owned());
    }
    if matches!(start.trim_ascii_start().first(), Some(b'[' | b'{')) {
        return trace::read(run, source, pattern);
    }
    let mut reader = LineReader::default();
    loop {
        let bytes = source.fill_buf().map_err(unreadable)?;
        if bytes.is_empty() {
            run.notices.extend(reader.cut_short());
            return Ok(());
        }
        let length = bytes.len();
        let limit = reader.read(bytes, &mut run.log);
        if let Some(line) = reader.malformed.first() {
            return Err(line.clone());
        }
        limit?;
        source.consume(length);
    }
}
