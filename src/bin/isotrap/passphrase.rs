//! Getting a passphrase, from a file or from the terminal.

use std::path::Path;

use isotrap::Passphrase;

use crate::args::Unlock;
use crate::failure::{About, Failure, Outcome};
use crate::input::{Input, Limit};
use crate::redaction;
use crate::system::Prompt;

pub const FILE_FLAG: &str = "--passphrase-file";

/// The passphrase of the locked key in the file `key`.
pub fn existing(key: &str, unlock: &Unlock) -> Outcome<Passphrase> {
    if let Some(path) = unlock.file() {
        return from_file(path, FILE_FLAG);
    }
    let mut prompt = prompt(FILE_FLAG).about("the key is locked").about(key)?;
    ask(&mut prompt, &format!("Passphrase for {key}: "))
}

/// A passphrase to lock the file `key` with. `flag` is the one that gives `file`.
pub fn new(key: &Path, file: Option<&Path>, flag: &str) -> Outcome<Passphrase> {
    if let Some(path) = file {
        return from_file(path, flag);
    }
    let mut prompt = prompt(flag)?;
    let passphrase = ask(&mut prompt, &format!("New passphrase for {}: ", key.display()))?;
    match ask(&mut prompt, "The same passphrase again: ") {
        Ok(again) if again != passphrase => Err(Failure::bad("the two passphrases differ")),
        again => again,
    }
}

/// Messages name the flag and not the path, which may be the passphrase itself.
fn from_file(path: &Path, flag: &str) -> Outcome<Passphrase> {
    let name = format!("the file after {flag}");
    let mut input = Input::open_as(path, name)?;
    Passphrase::from_file_bytes(&input.read_all(Limit::PASSPHRASE)?.0).about(input.name)
}

fn prompt(flag: &str) -> Outcome<Prompt> {
    Prompt::open().ok_or_else(|| {
        Failure::bad(format_args!("there is no terminal to ask for a passphrase; use {flag} FILE"))
    })
}

fn ask(prompt: &mut Prompt, question: &str) -> Outcome<Passphrase> {
    let line = prompt.ask(&redaction::scrub(question)).about("the terminal")?;
    Ok(Passphrase::from_file_bytes(&line)?)
}
