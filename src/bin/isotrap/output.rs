//! Writing to standard output, and to files, which are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use isotrap::Key;
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::{About, Failure, Outcome};
use crate::input;

pub const STDOUT: &str = "standard output";

/// Who may read a new file.
#[derive(Clone, Copy)]
pub enum Access {
    Owner = 0o600,
    AsUmaskAllows = 0o666,
}

/// Standard output, with no buffer that could keep a secret.
pub fn stdout() -> Outcome<File> {
    input::unbuffered(io::stdout()).about(STDOUT)
}

pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    stdout()?.write_all(bytes.as_ref()).about(STDOUT)
}

/// Writes a result to a file, or for no path or `-` to standard output. It never replaces a key.
pub fn save(path: Option<&Path>, bytes: &[u8], access: Access) -> Outcome {
    let Some(path) = path.filter(|path| *path != "-") else { return print(bytes) };
    if is_special(path) {
        let device = File::options().write(true).open(path);
        return device.and_then(|mut device| device.write_all(bytes)).about(path.display());
    }
    // A redirected stream, named as /dev/stdout, keeps what was written to it before.
    for stream in [input::unbuffered(io::stdout()), input::unbuffered(io::stderr())] {
        if let Some(mut stream) =
            stream.ok().filter(|file| input::is_same(file, Handle::from_path(path)))
        {
            return stream.write_all(bytes).about(path.display());
        }
    }
    if input::key_file(path).is_ok_and(|file| may_be_key(&file.0)) {
        return Err(Failure::bad("this file holds a key; to replace it, remove it first"))
            .about(path.display());
    }
    Staged::new(path, bytes, access)?.commit(true)
}

/// Damaged keys, those of later releases and those of other programs count too.
fn may_be_key(file: &[u8]) -> bool {
    let contains = |mark: &[u8]| file.windows(mark.len()).any(|window| window == mark);
    file.starts_with(b"ISOTRAPS")
        || contains(b"-----BEGIN ISOTRAP")
        || contains(b"PRIVATE KEY-----")
        || Key::decode(file).is_ok()
}

/// A device, pipe or folder, which a rename must not replace.
pub fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// A complete file beside its destination. It is removed unless it is committed.
pub struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8], access: Access) -> Outcome<Self> {
        // A link stays a link: it is the file behind it that is replaced.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = destination.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let create = |path: &Path| {
            let mut options = File::options();
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, access as u32);
            options.write(true).create_new(true).open(path)
        };
        let mut file = tempfile::Builder::new()
            .prefix(".isotrap-")
            .make_in(folder, create)
            .about(path.display())?;
        let written = file.as_file_mut().write_all(bytes);
        written.and_then(|()| file.as_file().sync_all()).about(path.display())?;
        Ok(Self { file, destination })
    }

    pub fn commit(self, replace: bool) -> Outcome {
        let renamed = match replace {
            true => self.file.persist(&self.destination),
            false => self.file.persist_noclobber(&self.destination),
        };
        renamed.map(drop).map_err(|failed| failed.error).about(self.destination.display())
    }
}
