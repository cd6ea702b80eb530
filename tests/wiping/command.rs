//! The search when the command exits.

use std::fs;
use std::process::{Command, Stdio};

use isotrap::{Key, SecretKey};

use crate::child::searchable;
use crate::needles::Needles;
use crate::operations::PLAINTEXT;
use crate::tracee::Tracee;

/// In the order in which they run, each with its exit code.
const COMMANDS: &[(&str, i32)] = &[
    ("keygen --out key --force", 0),
    ("check key", 0),
    ("inspect key --secret", 0),
    ("inspect key --secret --format json", 0),
    ("invert --key key 1 2", 0),
    ("invert --key key 1 oops", 2),
    ("sign --key key --out signature key.pub", 0),
    ("encrypt --key key --out sealed plain", 0),
    ("decrypt --key key sealed", 0),
    ("decrypt --key key --out opened sealed", 0),
    ("encrypt --key key.pub --out key plain", 2),
];

/// Returns how many commands were searched.
pub fn search_each_command(backend: &str) -> usize {
    let folder = tempfile::TempDir::new().unwrap();
    let read = |name| fs::read(folder.path().join(name));
    fs::write(folder.path().join("plain"), PLAINTEXT).unwrap();
    for &(arguments, code) in COMMANDS {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isotrap"));
        command.args(arguments.split(' ')).current_dir(&folder);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let child = Tracee::spawn(searchable(&mut command, backend));
        let at_exit = child.next_stop();
        assert_eq!(child.exit_code(), Some(code), "{arguments}");

        let key: SecretKey = Key::decode(&read("key").unwrap()).unwrap().try_into().unwrap();
        let mut needles = Needles::default();
        needles.add_key(&key);
        needles.add_hashed("the plaintext", PLAINTEXT);
        for file in ["signature", "sealed"].into_iter().flat_map(read) {
            needles.add_file(&file, &key, "");
        }
        // The control is the one thing that the process is sure to hold.
        needles.add_bytes("its environment", b"ISOTRAP_BACKEND=");
        let found =
            &needles.found_in(&at_exit.stack_and_registers) | &needles.found_in(&at_exit.heap);
        assert_eq!(found, ["its environment"].into(), "{arguments}, {backend}");
    }
    COMMANDS.len()
}
