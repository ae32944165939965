//! Where a report goes, and in which format.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use brunovsky::command::Format;
use tempfile::NamedTempFile;

use super::diagnostic::Failure;

/// A matrix is summarised only if it is wider than the terminal and than this.
const NARROWEST_SCREEN: usize = 80;

#[derive(clap::Args)]
pub(super) struct Output {
    /// Write JSON, for programs
    #[arg(long, global = true, conflicts_with_all = ["latex", "standalone", "markdown", "matlab"])]
    json: bool,
    /// Write LaTeX, for papers
    #[arg(long, global = true, conflicts_with_all = ["markdown", "matlab"])]
    latex: bool,
    /// Write LaTeX as a whole document
    #[arg(long, global = true, conflicts_with_all = ["markdown", "matlab"])]
    standalone: bool,
    /// Write Markdown
    #[arg(long, global = true, conflicts_with = "matlab")]
    markdown: bool,
    /// Write assignments to paste into MATLAB or Octave
    #[arg(long, global = true)]
    matlab: bool,
    /// On a terminal, write large matrices and numbers in full
    #[arg(long, global = true)]
    full: bool,
    /// Write to this file, all at once or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub(super) fn format(&self) -> Format {
        let flags = [
            (self.json, Format::Json),
            (self.standalone, Format::LatexDocument),
            (self.latex, Format::Latex),
            (self.markdown, Format::Markdown),
            (self.matlab, Format::Matlab),
        ];
        match flags.into_iter().find(|(given, _)| *given) {
            Some((_, format)) => format,
            None if self.full || self.is_file() || !io::stdout().is_terminal() => Format::Text,
            None => Format::Screen(usize::from(console::Term::stdout().size().1).max(NARROWEST_SCREEN)),
        }
    }

    pub(super) fn is_file(&self) -> bool {
        self.path().is_some()
    }

    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// Fails before the work starts if the file could not be written after it.
    pub(super) fn open(&self) -> Result<Destination, Failure> {
        let Some(path) = self.path() else { return Ok(Destination::Standard) };
        let destination = match fs::metadata(path) {
            Ok(found) if !found.is_file() => File::create(path).map(|device| Destination::Device(path.into(), device)),
            _ => {
                // The file that a link points to is replaced, not the link.
                let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
                draft_beside(&target).map(|_| Destination::File(target))
            }
        };
        destination.map_err(|error| cannot_write(path, &error))
    }
}

pub(super) enum Destination {
    Standard,
    /// A pipe or a device, which cannot be replaced.
    Device(PathBuf, File),
    File(PathBuf),
}

type Content<'a> = &'a dyn Fn(&mut (dyn Write + Send)) -> io::Result<()>;

impl Destination {
    pub(super) fn write(&self, content: Content) -> Result<(), Failure> {
        let (path, outcome) = match self {
            Self::Standard => (Path::new("standard output"), to_standard_output(content)),
            Self::Device(path, device) => (path.as_path(), buffered(&mut &*device, content)),
            Self::File(path) => (path.as_path(), replace(path, content)),
        };
        match outcome {
            // A reader such as `head` has all that it wants.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(cannot_write(path, &error)),
            _ => Ok(()),
        }
    }
}

/// Where it can, past the standard library's own buffer, which searches all its bytes for a line's end.
fn to_standard_output(content: Content) -> io::Result<()> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return buffered(&mut File::from(descriptor), content);
    }
    buffered(&mut io::stdout(), content)
}

fn buffered(out: &mut (dyn Write + Send), content: Content) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    content(&mut out)?;
    out.flush()
}

fn replace(path: &Path, content: Content) -> io::Result<()> {
    let mut draft = draft_beside(path)?;
    buffered(draft.as_file_mut(), content)?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(path)?;
    Ok(())
}

/// A temporary file, with the permissions of any new file, that a rename can turn into `path`.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".brunovsky-").make_in(folder, |draft| File::create_new(draft))
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::System(format!("cannot write {}: {error}", path.display()))
}
