//! Chooses an output file's format, and writes it atomically, so that a failure leaves an existing
//! file whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::format::{Format, write_workbook};
use same_file::Handle;

use super::inputs::is_standard;
use super::reply::Failure;
use super::terminal;

/// Whether `path` is `-` or another name for standard output, such as `/dev/stdout`.
pub(super) fn is_standard_output(path: &Path) -> bool {
    let end = follow(path);
    is_standard(path)
        || (is_descriptor(&end) && end.ends_with("1"))
        || handle(path).is_some_and(|file| Handle::stdout().is_ok_and(|output| file == output))
}

/// The format in which a net goes to `out`; TOML for standard output.
pub(super) fn net_format(out: &Path) -> Result<Format, Failure> {
    const KNOWN: &str = ".toml, .csv, .xlsx, .xml (SDF3), .pnml or .dot";
    let unknown =
        || format!("{}: the extension names no format; use {KNOWN}", out.display()).into();
    Format::from_extension(out)
        .or(is_workbook(out).then_some(Format::Table))
        .or(is_standard_output(out).then_some(Format::Toml))
        .ok_or_else(unknown)
}

pub(super) fn dates_format(out: &Path) -> Result<Format, Failure> {
    if Format::from_extension(out) == Some(Format::Table)
        || is_workbook(out)
        || is_standard_output(out)
    {
        return Ok(Format::Table);
    }
    Err(format!("{}: dates go to a .csv or .xlsx file", out.display()).into())
}

fn is_workbook(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx"))
}

/// The line that tells of a file that was saved.
pub(super) fn wrote(path: &Path) -> String {
    terminal::printable(&format!("Wrote {}.\n", path.display()))
}

/// Writes beside `path` and then renames. A link is followed, and the old file's owner and permissions stay.
/// None of the `inputs` is ever replaced, since what is written may hold less than it does.
pub(super) fn save(
    path: &Path,
    text: &str,
    format: Option<Format>,
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    let name = path.display();
    let read =
        |input: &PathBuf| if is_standard(input) { Handle::stdin().ok() } else { handle(input) };
    if handle(path).is_some_and(|file| inputs.iter().filter_map(read).any(|input| input == file)) {
        return Err(
            format!("{name}: this is the model that was read; name another file to write").into()
        );
    }
    let is_sheet = format == Some(Format::Table) && is_workbook(path);
    let sheet = is_sheet
        .then(|| write_workbook(text))
        .transpose()
        .map_err(|error| format!("{name}: {error}"))?;
    replace(&follow(path), sheet.as_deref().unwrap_or(text.as_bytes()))
        .map_err(|error| format!("{name}: cannot write it: {error}").into())
}

/// The identity of a regular file. Others are not opened, since opening a pipe may block.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// Where a chain of links ends, whether or not a file is there.
fn follow(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| {
        let target = fs::read_link(link).ok().filter(|_| !is_descriptor(link))?;
        Some(link.parent()?.join(target))
    };
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Whether it names a file that the caller has opened, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    path.parent().is_some_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        old => old.ok(),
    };
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    // A device, a pipe or an open file is added to, not replaced.
    if is_descriptor(path) || old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let fill = |mut file: &File| {
        if let Some(old) = &old {
            keep_owner(file, old);
            file.set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()
    };
    let mut names = tempfile::Builder::new();
    names.prefix(".dioid-");
    // A file without a name vanishes with its process. It gets one only when it is whole.
    #[cfg(target_os = "linux")]
    if let Ok(draft) = unnamed::create(folder) {
        fill(&draft)?;
        if old.is_none() && unnamed::link(&draft, path).is_ok() {
            return Ok(());
        } else if let Ok(named) = names.make_in(folder, |name| unnamed::link(&draft, name)) {
            return named.persist(path).map_err(|failure| failure.error);
        }
    }
    let draft = names.make_in(folder, |name| File::create_new(name))?;
    fill(draft.as_file())?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Gives `file` the old owner and group, or only the group, as far as permissions allow.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let open = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}
