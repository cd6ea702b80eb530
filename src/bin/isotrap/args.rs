//! The command line.

use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use isotrap::rug::Integer;

use crate::commands::function;

/// The trapdoor permutation of Bisson and Tibouchi. Experimental and unaudited.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Numbers may be written as 97, 0x61, 2^255-19 or 2**127 - 1.

Exit status: 0 done, 1 the answer is no, 2 bad usage or input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a key, use it, and show each step with its time
    #[command(after_help = "Example:\n  isotrap demo")]
    Demo,

    /// Make a key pair
    #[command(after_help = "Example:\n  isotrap keygen --out my.key --bits 2048")]
    Keygen(Keygen),

    /// Describe a key
    #[command(after_help = "Example:\n  isotrap inspect my.key.pub --format json")]
    Inspect(Inspect),

    /// Run every check on a key, the slow ones too
    #[command(after_help = "Example:\n  isotrap check my.key")]
    Check {
        /// A public or secret key
        file: PathBuf,
    },

    /// Evaluate the raw map, which is not safe for messages
    #[command(after_help = "Example:\n  isotrap eval --key my.key.pub 42 0xff 2^100")]
    Eval(Raw),

    /// Invert the raw map, which is not safe for values that others choose
    #[command(
        after_help = "Example:\n  isotrap eval --key my.key.pub 42 | isotrap invert --key my.key"
    )]
    Invert(Raw),

    /// Sign a message
    #[command(after_help = "Example:\n  isotrap sign --key my.key --out letter.sig letter.txt")]
    Sign(Sign),

    /// Verify a signature
    #[command(
        after_help = "Example:\n  isotrap verify --key my.key.pub --signature letter.sig letter.txt"
    )]
    Verify(Verify),

    /// Encrypt a message of up to 1 GiB
    #[command(
        after_help = "Example:\n  isotrap encrypt --key my.key.pub --out letter.enc letter.txt"
    )]
    Encrypt(Crypt),

    /// Decrypt a message
    #[command(after_help = "Example:\n  isotrap decrypt --key my.key letter.enc")]
    Decrypt(Crypt),

    /// Find rational functions that permute a finite field
    #[command(after_help = function::args::EXAMPLES)]
    Function(function::args::Function),

    /// Print completions for a shell
    #[command(after_help = "Example:\n  isotrap completions bash > isotrap.bash")]
    Completions {
        /// The shell that will read them
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Keygen {
    /// Write the secret key to KEY, with mode 0600, and the public key to KEY.pub
    #[arg(long, value_name = "KEY")]
    pub out: PathBuf,
    /// The size of the modulus, from 2048 to 16384
    #[arg(long, default_value = "3072", value_parser = number::<u32>)]
    pub bits: u32,
    /// A prime from 5 to 127
    #[arg(long, default_value = "5", value_parser = number::<u32>)]
    pub degree: u32,
    /// Which functions to draw from
    #[arg(long, value_enum, default_value = "radical")]
    pub family: Family,
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Family {
    /// Inverted in closed form, about as fast as RSA
    Radical,
    /// Any of the paper's keys, inverted by root-finding
    General,
}

#[derive(Args)]
pub struct Inspect {
    /// A public or secret key
    pub file: PathBuf,
    /// For people, for programs, or as definitions for PARI/GP
    #[arg(long, value_enum, default_value = "text")]
    pub format: KeyFormat,
    /// Show the primes of a secret key too
    #[arg(long)]
    pub secret: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum KeyFormat {
    Text,
    Json,
    Gp,
}

#[derive(Args)]
pub struct Raw {
    /// The key; only invert needs a secret one
    #[arg(long, value_name = "FILE")]
    pub key: PathBuf,
    /// Values in 0..N [default: one a line from standard input]
    #[arg(allow_negative_numbers = true)]
    pub values: Vec<String>,
}

#[derive(Args)]
pub struct Sign {
    /// The secret key
    #[arg(long)]
    pub key: PathBuf,
    /// Where to write the signature
    #[arg(long, value_name = "SIG")]
    pub out: PathBuf,
    /// The message [default: standard input]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Verify {
    /// The public or secret key
    #[arg(long, value_name = "FILE")]
    pub key: PathBuf,
    /// The signature
    #[arg(long, value_name = "SIG")]
    pub signature: PathBuf,
    /// The message [default: standard input]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Crypt {
    /// The key; only decrypt needs a secret one
    #[arg(long, value_name = "FILE")]
    pub key: PathBuf,
    /// Where to write the result [default: standard output]
    #[arg(long)]
    pub out: Option<PathBuf>,
    /// The input [default: standard input]
    pub file: Option<PathBuf>,
}

pub fn number<T: TryFrom<Integer>>(text: &str) -> Result<T, String> {
    let integer = isotrap::parse_integer(text).map_err(|error| error.to_string())?;
    T::try_from(integer).map_err(|_| format!("it must be from 0 to 2^{} - 1", 8 * size_of::<T>()))
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "isotrap", &mut script);
    script
}
