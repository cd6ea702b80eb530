//! The `isotrap` command: arguments, files, progress and exit codes. No mathematics.

mod args;
mod commands;
mod failure;
mod input;
mod lines;
mod output;
mod terminal;

use std::process::ExitCode;

use args::{Cli, Command};
use clap::Parser;
use commands::{demo, function, inspect, keys, messages, raw};
use failure::Outcome;
use isotrap::with_wiping;

fn main() -> ExitCode {
    run(Cli::parse().command).map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Demo => with_wiping(demo::run),
        Command::Keygen(args) => with_wiping(|| keys::generate(&args)),
        Command::Inspect(args) => with_wiping(|| inspect::run(&args)),
        Command::Check { file } => with_wiping(|| keys::check(&file)),
        Command::Eval(args) => with_wiping(|| raw::evaluate(&args)),
        Command::Invert(args) => with_wiping(|| raw::invert(&args)),
        Command::Sign(args) => with_wiping(|| messages::sign(&args)),
        Command::Verify(args) => with_wiping(|| messages::verify(&args)),
        Command::Encrypt(args) => with_wiping(|| messages::encrypt(&args)),
        Command::Decrypt(args) => with_wiping(|| messages::decrypt(&args)),
        // These two have no secrets.
        Command::Function(args) => function::run(&args),
        Command::Completions { shell } => output::print(args::completions(shell)),
    }
}
