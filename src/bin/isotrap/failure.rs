//! Why a command stopped, and the exit status for it.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use isotrap::Error;

use crate::terminal;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// A well-formed request whose answer is no.
    No(String),
    /// Bad usage or input, or a file that cannot be read or written.
    Bad(String),
    /// The reader of our output has all it wants, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub fn bad(message: impl Display) -> Self {
        Self::Bad(message.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::No(message) => (message, 1),
            Self::Bad(message) => (message, 2),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        terminal::note(message);
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::BadSignature | Error::Decryption | Error::Fault | Error::NoFunction(_) => {
                Self::No(error.to_string())
            }
            _ => Self::bad(error),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::bad(error),
        }
    }
}

pub trait About<T> {
    /// Starts the message of a failure with the file, flag or line that it is about.
    fn about(self, subject: impl Display) -> Outcome<T>;
}

impl<T, E: Into<Failure>> About<T> for Result<T, E> {
    fn about(self, subject: impl Display) -> Outcome<T> {
        self.map_err(|error| match error.into() {
            Failure::No(message) => Failure::No(format!("{subject}: {message}")),
            Failure::Bad(message) => Failure::Bad(format!("{subject}: {message}")),
            Failure::ClosedPipe => Failure::ClosedPipe,
        })
    }
}
