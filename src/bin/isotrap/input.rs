//! Reading files, standard input and the system's randomness.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use chacha20::ChaCha20Rng;
use isotrap::limits::MAX_KEY_FILE_BYTES;
use isotrap::rand::{SeedableRng, rngs::SysRng};
use isotrap::zeroize::optimization_barrier;
use isotrap::{Key, SecretKey};
use same_file::Handle;

use crate::failure::{About, Failure, Outcome};

/// A generator that is wiped on drop, unlike the thread's.
pub fn system_rng() -> Outcome<ChaCha20Rng> {
    ChaCha20Rng::try_from_rng(&mut SysRng)
        .map_err(Failure::bad)
        .about("the system's random generator")
}

pub fn key(path: &Path) -> Outcome<Key> {
    Key::decode(&key_file(path)?.0).about(path.display())
}

pub fn secret_key(path: &Path) -> Outcome<SecretKey> {
    SecretKey::try_from(key(path)?).about(path.display())
}

pub fn key_file(path: &Path) -> Outcome<Buffer> {
    Input::open(Some(path))?.read_all(
        MAX_KEY_FILE_BYTES,
        0,
        "the key file is past the limit of 1 MiB",
    )
}

/// Bytes that are wiped on drop. The spare capacity is left alone, as it may be a gigabyte that
/// was never touched.
pub struct Buffer(pub Vec<u8>);

impl Drop for Buffer {
    fn drop(&mut self) {
        // One plain fill, which is several times faster than a volatile write for each byte.
        self.0.fill(0);
        optimization_barrier(&self.0[..]);
    }
}

/// A file or standard input, with no buffer in between that could keep a secret.
pub struct Input {
    pub file: File,
    pub name: String,
}

impl Input {
    /// No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        // A second reader would see it empty, and go on to sign or encrypt nothing.
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);

        let path = path.filter(|path| *path != "-");
        let name = path.map_or("standard input".to_owned(), |path| path.display().to_string());
        let file = path.map_or_else(|| unbuffered(io::stdin()), File::open).about(&name)?;
        let drains_stdin = !path.is_some_and(Path::is_file) && is_same(&file, Handle::stdin());
        if drains_stdin && STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(Failure::bad("only one of the inputs can be standard input"));
        }
        Ok(Self { file, name })
    }

    /// All of it, with room for `spare` more bytes, unless it is longer than `limit`.
    pub fn read_all(&mut self, limit: usize, spare: usize, too_large: &str) -> Outcome<Buffer> {
        /// The capacities tried for a pipe before the limit itself. Few steps make few copies.
        const STEPS: [usize; 2] = [1 << 16, 1 << 24];

        let known = self.remaining_len().unwrap_or(0);
        let sizes = [known]
            .into_iter()
            .chain(STEPS.into_iter().filter(|&step| step > known))
            .chain([limit]);
        let mut buffer = Buffer(Vec::new());
        for size in sizes.filter(|&size| size <= limit && known <= limit) {
            let mut larger = Buffer(Vec::new());
            larger.0.try_reserve_exact(size + 1 + spare).map_err(Failure::bad).about(&self.name)?;
            larger.0.extend_from_slice(&buffer.0);
            buffer = larger;
            let wanted = size + 1 - buffer.0.len();
            if (&self.file).take(wanted as u64).read_to_end(&mut buffer.0).about(&self.name)?
                < wanted
            {
                return Ok(buffer);
            }
        }
        Err(Failure::bad(too_large)).about(&self.name)
    }

    /// Fails if `out` is this very file, under any name.
    pub fn require_apart_from(&self, out: Option<&Path>) -> Outcome {
        match out.filter(|out| out.is_file() && is_same(&self.file, Handle::from_path(out))) {
            Some(out) => {
                Err(Failure::bad("the output would replace the message")).about(out.display())
            }
            None => Ok(()),
        }
    }

    fn remaining_len(&mut self) -> Option<usize> {
        let metadata = self.file.metadata().ok().filter(|metadata| metadata.is_file())?;
        metadata.len().checked_sub(self.file.stream_position().ok()?)?.try_into().ok()
    }
}

pub fn is_same(file: &File, other: io::Result<Handle>) -> bool {
    file.try_clone()
        .and_then(Handle::from_file)
        .is_ok_and(|ours| other.is_ok_and(|other| ours == other))
}

/// A standard stream as a plain file.
#[cfg(unix)]
pub fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
