//! Asking on the terminal, with no echo.

use std::fs::File;
use std::io::{self, Read, Write};

use isotrap::zeroize::Zeroizing;
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, QueueSelector, Termios, tcdrain, tcflush, tcgetattr,
    tcsetattr,
};

use super::signals;

/// Linux drops whatever is typed past a line of this length, and says nothing.
const LINE_BYTES: usize = 4096;

/// The controlling terminal, whatever the standard streams are. Echo is off from the first question
/// until this is dropped.
pub struct Prompt {
    terminal: File,
    usual: Termios,
}

impl Prompt {
    pub fn open() -> Option<Self> {
        let terminal = File::options().read(true).write(true).open("/dev/tty").ok()?;
        // Until then the modes may be those of the shell's line editor.
        wait_for_foreground(&terminal).ok()?;
        Some(Self { usual: tcgetattr(&terminal).ok()?, terminal })
    }

    /// One line, with its line end.
    pub fn ask(&mut self, question: &str) -> io::Result<Zeroizing<Vec<u8>>> {
        let silenced = Silenced {
            terminal: self.terminal.try_clone()?,
            usual: self.usual.clone(),
            question: question.to_owned(),
        };
        let mut held = signals::hold()?;
        held.watch()?;
        held.terminal().insert(silenced).ask()?;
        drop(held);

        let line = self.read_line();
        self.terminal.write_all(b"\n").and(line)
    }

    fn read_line(&mut self) -> io::Result<Zeroizing<Vec<u8>>> {
        let (mut line, mut len) = (Zeroizing::new(vec![0; LINE_BYTES]), 0);
        while !line[..len].ends_with(b"\n") {
            match self.terminal.read(&mut line[len..])? {
                0 => return Err(io::Error::other("no passphrase was entered")),
                count => len += count,
            }
            if len == LINE_BYTES {
                return Err(io::Error::other("the line is too long; put the passphrase in a file"));
            }
        }
        line.truncate(len);
        Ok(line)
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        if let Ok(mut held) = signals::hold()
            && held.terminal().take().is_some()
        {
            // This fails only if the terminal is gone.
            let _ = tcsetattr(&self.terminal, OptionalActions::Now, &self.usual);
        }
    }
}

/// A terminal that waits for an answer.
pub(super) struct Silenced {
    terminal: File,
    usual: Termios,
    question: String,
}

impl Silenced {
    pub fn ask(&self) -> io::Result<()> {
        let mut silent = self.usual.clone();
        silent.local_modes -= LocalModes::ECHO | LocalModes::ECHONL;
        silent.local_modes |= LocalModes::ICANON;
        silent.input_modes |= InputModes::ICRNL;
        tcsetattr(&self.terminal, OptionalActions::Now, &silent)?;
        (&self.terminal).write_all(self.question.as_bytes())
    }

    pub fn regain(&self) -> io::Result<()> {
        wait_for_foreground(&self.terminal)
    }

    /// Half a passphrase must not reach the shell, which would show it.
    pub fn abandon(&self) -> io::Result<()> {
        tcflush(&self.terminal, QueueSelector::IFlush)?;
        Ok(tcsetattr(&self.terminal, OptionalActions::Now, &self.usual)?)
    }
}

/// The system stops a job in the background that makes this call, which changes nothing.
fn wait_for_foreground(terminal: &File) -> io::Result<()> {
    Ok(tcdrain(terminal)?)
}
