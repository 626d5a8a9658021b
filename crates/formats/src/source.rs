//! Where input comes from.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use bandex_core::{Error, Result};

use crate::fault::Advice;

/// Where to read from. The form is told from the content, never from a file's name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A command-line argument: `-` for standard input, the path of a file, or text in place.
    #[doc(hidden)]
    Argument(&'a str),
    /// A file. If there is none of this name, `FILE:NAME` is one variable or sheet of `FILE`.
    Path(&'a Path),
    /// The content of a file.
    Bytes(&'a [u8]),
    /// Text. It is never taken for a path.
    Text(&'a str),
}

/// The bytes of an input, and the name that messages give it.
pub(crate) struct Source<'a> {
    pub bytes: Cow<'a, [u8]>,
    name: Option<String>,
    /// The `NAME` of `FILE:NAME`.
    pub variable: Option<&'a str>,
}

impl<'a> Input<'a> {
    pub(crate) fn open(self) -> Result<Source<'a>> {
        let unnamed = |bytes: &'a [u8]| Source { bytes: bytes.into(), name: None, variable: None };
        let path = match self {
            Self::Path(path) => path.to_str(),
            Self::Argument(text) => Some(text),
            _ => None,
        };
        if let Some((file, variable)) = path.and_then(split_variable) {
            let source = Source::named(format!("{file}:{variable}"), read_file(Path::new(file)))?;
            return Ok(Source { variable: Some(variable), ..source });
        }
        match self {
            Self::Text(text) => Ok(unnamed(text.as_bytes())),
            Self::Bytes(bytes) => Ok(unnamed(bytes)),
            Self::Path(path) => Source::named(path.display().to_string(), read_file(path)),
            Self::Argument("-") => {
                let mut bytes = Vec::new();
                let read = std::io::stdin().lock().read_to_end(&mut bytes);
                Source::named("standard input".into(), read.map(|_| bytes))
            }
            Self::Argument(text) if is_text_in_place(text) => Ok(unnamed(text.as_bytes())),
            Self::Argument(path) => Self::Path(Path::new(path)).open().map_err(|error| {
                if path.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                    && !has_extension(path)
                {
                    return error.help("entries typed in place need brackets, as in '[1 2; 3 4]'");
                }
                error
            }),
        }
    }
}

/// Page faults take most of the time of reading a large file, and threads can share them.
#[cfg(unix)]
fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    // An estimate. The `reading` benchmark reads files on both sides of it.
    const PIECE_BYTES: usize = 1 << 22;
    let size = usize::try_from(std::fs::metadata(path)?.len()).unwrap_or(0);
    // `vec!` gets pages that are not yet touched, but unlike `fs::read` it aborts if there are none.
    if size < 2 * PIECE_BYTES || Vec::<u8>::new().try_reserve_exact(size).is_err() {
        return std::fs::read(path);
    }
    let (file, mut bytes) = (std::fs::File::open(path)?, vec![0; size]);
    let pieces = bytes.chunks_mut(PIECE_BYTES).zip((0..).step_by(PIECE_BYTES)).collect();
    bandex_kernels::try_map_if(true, pieces, |(piece, start)| file.read_exact_at(piece, start))?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
    std::fs::read(path)
}

/// `FILE:NAME`, if `FILE` exists and the whole does not. No variable or sheet has a colon in its name.
fn split_variable(path: &str) -> Option<(&str, &str)> {
    let (file, variable) = path.rsplit_once(':')?;
    let is_file = Path::new(file).metadata().is_ok_and(|metadata| !metadata.is_dir());
    (is_file && !variable.is_empty() && !Path::new(path).exists()).then_some((file, variable))
}

fn is_text_in_place(argument: &str) -> bool {
    if matches!(argument.trim(), "ones" | "") {
        return true;
    }
    let has_syntax = argument.contains(['[', '{', '(', '\n'])
        || ["->", "→", "↦"].iter().any(|arrow| argument.contains(arrow));
    has_syntax && !has_extension(argument) && !Path::new(argument).exists()
}

/// Whether it ends as `data (1).csv` does.
fn has_extension(argument: &str) -> bool {
    argument.rsplit_once('.').is_some_and(|(_, extension)| {
        (2..=4).contains(&extension.len()) && extension.bytes().all(|b| b.is_ascii_alphabetic())
    })
}

impl Source<'_> {
    fn named(name: String, bytes: std::io::Result<Vec<u8>>) -> Result<Self> {
        match bytes {
            Ok(bytes) => Ok(Self { bytes: bytes.into(), name: Some(name), variable: None }),
            Err(cause) => Err(Error::input(format!("cannot read {name}: {cause}"))),
        }
    }

    /// Puts the name of the file into an error.
    pub fn name_in_error(&self, mut error: Error) -> Error {
        let Some(name) = &self.name else { return error };
        match &mut error {
            Error::Input(input) => match &mut input.location {
                Some(location) => location.file = Some(name.clone()),
                None => input.message = format!("{name}: {}", input.message),
            },
            Error::Limit { message, .. } => *message = format!("{name}: {message}"),
            _ => {}
        }
        error
    }
}
