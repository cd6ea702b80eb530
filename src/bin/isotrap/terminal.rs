//! Messages and progress, on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::redaction;

/// A message, without any key that was given as an argument.
pub fn note(message: impl Display) {
    write_line(redaction::scrub(&message.to_string()));
}

/// Says how a field or a curve was read. [`note`] would hide a long prime or coefficient as a
/// possible key, but these were parsed as mathematics, and are as public as the results.
pub fn show_reading(reading: impl Display) {
    write_line(reading);
}

fn write_line(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "isotrap: {message}");
}

/// Shows that work goes on, on a terminal only, until it is dropped.
pub struct Spinner(Option<ProgressBar>);

impl Spinner {
    pub fn start(step: impl Display) -> Self {
        let spinner = Self(io::stderr().is_terminal().then(|| {
            #[expect(clippy::expect_used, reason = "the template is a constant")]
            let style =
                ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("it is valid");
            let bar = ProgressBar::new_spinner().with_style(style);
            bar.enable_steady_tick(Duration::from_millis(100));
            bar
        }));
        spinner.show(step);
        spinner
    }

    pub fn show(&self, step: impl Display) {
        if let Some(bar) = &self.0 {
            bar.set_message(step.to_string());
        }
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}
