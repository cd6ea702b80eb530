//! Searches the memory and registers of a child process for the key that it has dropped.
//!
//! There is no test harness, which would move the child's work off the thread that is traced.

#![allow(unsafe_code, clippy::unwrap_used)]

#[cfg(target_os = "linux")]
mod needles;
#[cfg(target_os = "linux")]
mod searches;
#[cfg(target_os = "linux")]
mod tracee;

fn main() {
    let has_flag = |flag| std::env::args().any(|argument| argument == flag);
    match (has_flag("--ignored"), has_flag("--list")) {
        (true, _) => {}
        (_, true) => println!("wiping: test"),
        #[cfg(target_os = "linux")]
        _ => searches::run(),
        #[cfg(not(target_os = "linux"))]
        _ => println!("wiping: skipped, as it needs Linux"),
    }
}
