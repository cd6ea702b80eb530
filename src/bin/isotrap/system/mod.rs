//! What differs between operating systems.

#[cfg(unix)]
mod unix;
#[cfg(unix)]
pub use unix::*;

#[cfg(windows)]
mod windows;
#[cfg(windows)]
pub use windows::*;

/// Who may read a file that we write, at most. The value is its mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Owner = 0o600,
    AsUmaskAllows = 0o666,
}
