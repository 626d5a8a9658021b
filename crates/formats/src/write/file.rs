//! Replacing a file all at once.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Gives the file at `path` this content, or leaves it as it was.
///
/// The content goes to a new file beside it, which then takes its place and its permissions.
/// A symbolic link is followed. A device or a pipe is written to directly.
///
/// # Errors
/// If the file is read-only, or its folder cannot be written to, or the disk is full.
pub fn replace_file(path: impl AsRef<Path>, content: &[u8]) -> io::Result<()> {
    let path = path.as_ref();
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return fs::write(path, content),
        Some(old) if old.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let path = link_target(path);
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // The temporary name means nothing to the user, so its errors lose their path.
    let mut new = tempfile::Builder::new()
        .prefix(".bandex-")
        .make_in(folder, |name| fs::File::create_new(name))
        .map_err(|error| io::Error::from(error.kind()))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(content)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|error| error.error)
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn link_target(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(LONGEST_CHAIN).last().unwrap_or_default()
}
