//! Where the result goes, and in which format.

use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use bandex::io::{Format, Output, WriteError, replace_file};
use bandex::papers::Steps;

use crate::answer::Answer;
use crate::failure::{Failure, Result, unless_pipe_closed};
use crate::options::Common;
use crate::progress::Progress;

/// To open one of these anew would lose the place that the shell has reached in the file.
const STDOUT_NAMES: [&str; 4] = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

/// The formats that hold more than one array of numbers.
pub const DOCUMENT_FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

/// A part of a result, and the only formats that can hold it.
#[derive(Clone, Copy)]
pub struct FormatRestriction {
    pub name: &'static str,
    pub formats: &'static [Format],
}

impl FormatRestriction {
    pub const STEPS: Self = Self::document("the steps");

    pub const fn document(name: &'static str) -> Self {
        Self { name, formats: DOCUMENT_FORMATS }
    }

    pub const fn report(name: &'static str) -> Self {
        Self { name, formats: &[Format::Text, Format::Json] }
    }
}

fn output_file(common: &Common) -> Option<&Path> {
    common.output.as_deref().filter(|path| STDOUT_NAMES.iter().all(|name| *path != Path::new(name)))
}

/// The format that was named, or else that of the file's extension.
pub fn chosen_format(common: &Common) -> Result<Format> {
    match (common.format, output_file(common)) {
        (Some(format), _) => Ok(format),
        (None, Some(path)) => format_of(path),
        (None, None) => Ok(Format::Text),
    }
}

pub struct Destination {
    /// Standard output if there is none.
    path: Option<PathBuf>,
    format: Format,
}

impl Destination {
    /// Refuses an unwritable path or an unsuitable format before the long work starts.
    pub fn new(common: &Common, restriction: Option<FormatRestriction>) -> Result<Self> {
        let path = output_file(common).map(Path::to_path_buf);
        path.as_deref().map_or(Ok(()), require_writable)?;
        let format = chosen_format(common)?;
        if let Some(FormatRestriction { name, formats }) =
            restriction.filter(|it| !it.formats.contains(&format))
        {
            let formats: Vec<String> = formats.iter().map(Format::to_string).collect();
            return Err(Failure::usage(format!("the format {format} cannot hold {name}"))
                .help(format!("choose from {}", formats.join(", "))));
        }
        if format == Format::Npy && path.is_none() && io::stdout().is_terminal() {
            return Err(Failure::usage("the format npy is binary, and the output is a terminal")
                .help("write a file with -o FILE.npy"));
        }
        Ok(Self { path, format })
    }

    pub fn write(&self, answer: Answer, progress: &Progress) -> Result<()> {
        let output = ManuallyDrop::new(self.output(answer)?);
        let written = match &self.path {
            Some(path) => output.save(self.format, path),
            None => output.write(self.format, Screen { progress, out: io::stdout() }),
        };
        match (written, &self.path) {
            (Ok(()), _) => Ok(()),
            (Err(WriteError::Io(cause)), Some(path)) => {
                Err(Failure::writing(path.display(), &cause))
            }
            (Err(WriteError::Io(cause)), None) => unless_pipe_closed(Err(cause)),
            (Err(error), _) => Err(error.into()),
        }
    }

    /// The part of `answer` that this format shows.
    fn output(&self, answer: Answer) -> Result<Content> {
        let Answer { output, prose, steps, .. } = answer;
        let is_latex = self.format == Format::Latex;
        Ok(match (prose, steps) {
            (_, Some(steps)) if self.format == Format::Json => {
                Content::Values(output.with_key("steps", Output::json(&steps.to_json())?))
            }
            (_, Some(steps)) => {
                let mut result = Vec::new();
                output.write(self.format, &mut result)?;
                let result = String::from_utf8_lossy(&result);
                let text = match is_latex {
                    true if ends_with_result(&steps, &result) => steps.to_latex() + "\n",
                    true => format!("{}\n\\qquad\n{result}", steps.to_latex()),
                    false => format!("{steps}\n{result}"),
                };
                Content::Bytes(text.into_bytes())
            }
            (Some(prose), None) if self.format != Format::Json => {
                let text = prose.latex.filter(|_| is_latex).unwrap_or(prose.text);
                Content::Bytes((text + "\n").into_bytes())
            }
            _ => Content::Values(output),
        })
    }
}

/// Whether the last step already shows the determinant or permanent that is written so in LaTeX.
fn ends_with_result(steps: &Steps, result: &str) -> bool {
    steps.steps.last().is_some_and(|step| {
        matches!(&*step.name, "det" | "per")
            && step.to_latex().ends_with(&format!("&= {}", result.trim_end()))
    })
}

enum Content {
    Values(Output),
    Bytes(Vec<u8>),
}

impl Content {
    fn save(&self, format: Format, path: &Path) -> Result<(), WriteError> {
        match self {
            Self::Values(output) => output.save(format, path),
            Self::Bytes(bytes) => Ok(replace_file(path, bytes)?),
        }
    }

    fn write(&self, format: Format, mut out: impl Write) -> Result<(), WriteError> {
        match self {
            Self::Values(output) => output.write(format, &mut out)?,
            Self::Bytes(bytes) => out.write_all(bytes)?,
        }
        Ok(out.flush()?)
    }
}

/// Standard output, which may share a terminal with the progress bar, even through a pipe.
struct Screen<'a> {
    progress: &'a Progress,
    out: io::Stdout,
}

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.progress.stop();
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn format_of(path: &Path) -> Result<Format> {
    let is_device = || path.metadata().is_ok_and(|found| !found.is_file());
    Format::from_path(path).or_else(|| is_device().then_some(Format::Text)).ok_or_else(|| {
        Failure::usage(format!("the extension of {} names no format", path.display()))
            .help("use .txt, .json, .tex, .mtx, .csv or .npy, or give --format")
    })
}

/// Checks that the file can be replaced, without changing it.
pub fn require_writable(path: &Path) -> Result<()> {
    let names_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    let outcome = match path.metadata() {
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => Ok(()),
        Ok(found) if found.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(_) => path.canonicalize().and_then(|target| try_file_beside(&target)),
        Err(cause) if cause.kind() != io::ErrorKind::NotFound || names_folder => Err(cause),
        Err(_) => try_file_beside(path),
    };
    outcome.map_err(|cause| Failure::writing(path.display(), &cause))
}

fn try_file_beside(path: &Path) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    tempfile::tempfile_in(folder.unwrap_or(Path::new("."))).map(drop).map_err(|cause| {
        // The system's message may name the temporary file, which means nothing to the user.
        match cause.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            kind => kind.into(),
        }
    })
}
