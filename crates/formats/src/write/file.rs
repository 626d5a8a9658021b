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
    replace_by(path.as_ref(), |file| file.write_all(content))
}

fn replace_by(path: &Path, fill: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return fill(&mut fs::File::create(path)?),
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
    fill(new.as_file_mut())?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disk_that_fills_up_midway_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("x.txt");
        replace_file(&path, b"old").unwrap();
        let outcome = replace_by(&path, |file| {
            file.write_all(b"half of the new")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
