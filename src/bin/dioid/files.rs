//! Opening files, and writing them so that a failure leaves an existing one whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use dioid::format::{Format, ReadError, Source};

use crate::reply::Failure;
use crate::terminal;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn open(path: &Path) -> Result<Source, ReadError> {
    if is_standard(path) { Source::from_standard_input() } else { Source::open(path) }
}

/// Opens a file and reads it. The warnings before an error may explain it, so they are shown.
pub(crate) fn load<T>(
    path: &Path,
    read: impl FnOnce(&mut Source) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let mut source = open(path)?;
    read(&mut source).inspect_err(|_| show_warnings(&source))
}

pub(crate) fn show_warnings(source: &Source) {
    for warning in source.messages() {
        terminal::warn(&warning);
    }
}

/// The format in which a net goes to `out`; TOML for standard output.
pub(crate) fn net_format(out: &Path) -> Result<Format, Failure> {
    const KNOWN: &str = ".toml, .csv, .xml (SDF3), .pnml or .dot";
    if is_standard(out) {
        return Ok(Format::Toml);
    }
    let unknown =
        || format!("{}: the extension names no format; use {KNOWN}", out.display()).into();
    Format::from_extension(out).ok_or_else(unknown)
}

/// The line that tells of a file that was saved.
pub(crate) fn wrote(path: &Path) -> String {
    terminal::printable(&format!("Wrote {}.\n", path.display()))
}

/// Writes beside `path` and then renames. A link is followed, and the old file's permissions stay.
/// The file of the `model` is never replaced, since what is written may hold less than it does.
pub(crate) fn save(path: &Path, text: &str, model: &Path) -> Result<(), Failure> {
    let name = path.display();
    if let (Ok(path), Ok(model)) = (fs::canonicalize(path), fs::canonicalize(model))
        && path == model
    {
        return Err(
            format!("{name}: this is the model that was read; name another file to write").into()
        );
    }
    replace(path, text).map_err(|error| format!("{name}: cannot write it: {error}").into())
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        // A device or a pipe is written to, not replaced.
        Some(old) if !old.is_file() => return fs::write(path, text),
        _ => {}
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(".dioid-{}.tmp", std::process::id()));
    let mut file = File::create_new(&draft)?;
    let written = (old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &target));
    written.inspect_err(|_| _ = fs::remove_file(&draft))
}
