//! No message repeats a key or a passphrase that was given as an argument.

use assert_cmd::Command;
use isotrap::SecretKey;

use crate::{Folder, Run};

fn run(folder: &Folder, arguments: &[String]) -> Run {
    folder.finish(Command::new(env!("CARGO_BIN_EXE_isotrap")).args(arguments))
}

/// The ways that a shell passes a key, each as its list of words.
fn forms(pem: &str) -> Vec<Vec<String>> {
    let lines = Vec::from_iter(pem.lines().filter(|line| !line.starts_with('-')).map(String::from));
    let bytes = SecretKey::from_pem(pem).unwrap().to_bytes();
    let whole = [
        pem.trim().to_owned(),
        format!(" {pem}"),
        pem.replace('\n', "\\n"),
        pem.replace('\n', " "),
        lines.concat(),
        lines.join("\n"),
        lines[lines.len() - 2].clone(),
        bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        String::from_utf8_lossy(&bytes).replace('\0', ""),
    ];
    let split = [
        pem.split_whitespace().map(String::from).collect(),
        lines[lines.len() - 3..].to_vec(),
        lines,
    ];
    whole.into_iter().map(|word| vec![word]).chain(split).collect()
}

#[test]
fn no_error_repeats_a_key() {
    let folder = Folder::new();
    let pem = String::from_utf8(folder.read("radical.key")).unwrap();
    for line in [
        "@",
        "help @",
        "completions @",
        "sign --key @ --out s message.txt",
        "sign --key=@ --out s message.txt",
        "sign --key missing --out missing/@ message.txt",
        "sign --key radical.key --out s -- @",
        "verify --key radical.key --signature @",
        "check radical.key.pub --certificate @",
        "inspect @",
        "inspect -- @",
        "inspect radical.key --format=@",
        "inspect radical.key --secret=@",
        "keygen --out new --bits=@",
        "passphrase @",
        "eval --key radical.key @",
        "function --field=@ --degree 5",
    ] {
        for words in forms(&pem) {
            let joined = line.replace(' ', "\0").replace('@', &words.join("\0"));
            let run = run(&folder, &Vec::from_iter(joined.split('\0').map(String::from)));
            assert_eq!((run.status, &run.stdout[..]), (Some(2), &[][..]), "{line}");
            let (secret, shown) = (words.join("\0"), run.stderr.as_bytes());
            let mut pieces =
                secret.as_bytes().windows(8).filter(|w| !b"ISOTRAP SECRET KEY".starts_with(w));
            assert!(
                !pieces.any(|piece| shown.windows(8).any(|w| w == piece)),
                "{line}: {}",
                run.stderr
            );
        }
    }
}

#[test]
fn the_message_says_how_to_give_a_key() {
    let folder = Folder::new();
    for words in forms(str::from_utf8(&folder.read("radical.key")).unwrap()) {
        let run = run(&folder, &[vec!["eval".into(), "--key".into()], words].concat());
        assert!(run.stderr.contains("path of a key file"), "{}", run.stderr);
        run.fails(2, "| isotrap sign --key -");
    }
}

#[test]
fn the_short_last_line_of_a_split_key_is_hidden_too() {
    let line = "Qk".repeat(32);
    let run = Folder::new().run(&format!("inspect {line} c2VjcmV0"));
    assert!(!run.stderr.contains("c2VjcmV0"));
    run.fails(2, "unexpected argument");
}

#[test]
fn no_error_repeats_a_passphrase() {
    let folder = Folder::new();
    for line in [
        "keygen --out new --passphrase hunter2",
        "keygen --out new --passphrase=hunter2",
        "keygen --out new --passphrase-file hunter2",
        "keygen --out new --passphrase-file one hunter2",
        "sign --key radical.key --out s --passphrase=hunter2",
        "passphrase radical.key hunter2",
        "passphrase radical.key --new-passphrase-file hunter2",
    ] {
        let run = folder.run(line);
        assert!(!run.stderr.contains("hunter2"), "{}", run.stderr);
        run.fails(2, "passphrase");
    }
}

#[test]
fn ordinary_arguments_are_used_and_named() {
    let folder = Folder::new();
    let path = "/home/someone/Documents/projects/release/signing/keys/production";
    folder.run(&format!("inspect {path}")).fails(2, path);
    folder.run("inspect radical.key --format jsno").fails(2, "'jsno'");
    folder.run(&format!("eval {}", "7".repeat(99))).fails(2, "--key");

    let name = "Qk".repeat(32);
    folder.run(&format!("sign --key radical.key --out {name} message.txt")).text();
    folder.run(&format!("inspect {name}")).fails(2, &name);
}
