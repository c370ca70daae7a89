//! Writes generated files atomically, and only when they change.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Error;
use crate::diagnostic::{Diagnostic, Kind};

/// Whether the file holds this text. CRLF counts as LF, since Git may check files out that way.
pub(crate) fn is_current(path: &Path, text: &str) -> bool {
    path.is_file() && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == text)
}

/// Brings the files up to date, and refuses to overwrite one of `grammars`.
///
/// All are drafted before any is replaced, so a full disk or a closed directory changes nothing.
pub(crate) fn write_all<'a>(
    outputs: impl IntoIterator<Item = (&'a Path, &'a str)>,
    grammars: &[PathBuf],
) -> Result<(), Error> {
    let mut drafts = Vec::new();
    for (path, text) in outputs {
        if !is_current(path, text) {
            let draft =
                draft(path, text.as_bytes(), grammars).map_err(|cause| unwritable(path, &cause))?;
            drafts.extend(draft.map(|draft| (path, draft)));
        }
    }
    for (path, draft) in drafts {
        fs::rename(&draft.path, &draft.target).map_err(|cause| unwritable(path, &cause))?;
    }
    Ok(())
}

/// Replaces one file of any encoding.
#[cfg(feature = "cli")]
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    draft(path, bytes, &[])?.map_or(Ok(()), |draft| fs::rename(&draft.path, &draft.target))
}

/// A finished file beside the one that it will replace. It is removed unless it has been moved.
struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Gives `None` for a device or a pipe, which is written to at once and must not be replaced.
fn draft(path: &Path, text: &[u8], grammars: &[PathBuf]) -> io::Result<Option<Draft>> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);

    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return match fs::write(path, text) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause),
            _ => Ok(None),
        };
    }
    // Resolving links keeps them, and replaces the file that they lead to.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let is_target = |grammar: &PathBuf| fs::canonicalize(grammar).is_ok_and(|g| g == target);
    if grammars.iter().any(is_target) {
        return Err(io::Error::other("it is one of the grammar files"));
    }

    let directory = target.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(directory).map_err(|cause| {
        let directory = directory.display();
        io::Error::other(format!("cannot make the directory `{directory}`: {cause}"))
    })?;
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let name = format!(".parlour-{}-{number}.tmp", std::process::id());
    let draft = Draft {
        path: directory.join(name),
        target,
    };
    let mut file = fs::File::create(&draft.path)?;
    file.write_all(text)?;
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    Ok(Some(draft))
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    let message = format!("cannot write `{}`: {cause}", path.display());
    let help = "choose another place for the output, or make this one writable";
    Error::unplaced(Diagnostic::new(Kind::Io, message).help(help))
}
