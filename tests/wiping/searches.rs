//! What is searched for, and when.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use chacha20::ChaCha20Rng;
use isotrap::rand::{Rng, SeedableRng};
use isotrap::signature::Signer;
use isotrap::{Family, Key, Params, SecretKey, with_wiping};

use crate::needles::Needles;
use crate::tracee::Tracee;

const NOTHING: BTreeSet<&str> = BTreeSet::new();
const BACKENDS: [&str; 2] = ["fastest", "portable"];
const CASES: [(u32, u32, Family); 3] =
    [(2048, 5, Family::Radical), (4096, 13, Family::Radical), (3072, 7, Family::General)];

pub fn run() {
    if let Ok(case) = std::env::var("WIPING_CASE") {
        return child(case.parse().unwrap());
    }
    the_library_leaves_no_piece_of_a_dropped_key();
    the_command_holds_no_secret_at_exit();
    println!("wiping: 2 passed, 0 failed");
}

fn generate(case: usize) -> SecretKey {
    let (bits, degree, family) = CASES[case];
    // Our own generator has made the seed, so it is ours to wipe.
    with_wiping(|| {
        SecretKey::generate(
            &mut ChaCha20Rng::seed_from_u64(5),
            &Params::new(bits, degree).unwrap().with_family(family),
        )
    })
    .unwrap()
}

fn stop() {
    // SAFETY: this only stops the process, for the parent that traces it.
    unsafe { libc::raise(libc::SIGSTOP) };
}

/// Stops with its key alive, and then once after each kind of work with no key left.
fn child(case: usize) {
    let fresh = || generate(case);
    let key = fresh();
    let forms = (key.to_pem(), key.to_bytes());
    stop();
    drop((key, forms));
    stop();

    drop(fresh());
    stop();
    drop(SecretKey::from_pem(&fresh().to_pem()).unwrap());
    stop();
    fresh().check().unwrap();
    stop();
    fresh().sign(b"message");
    stop();
    let key = fresh();
    key.decrypt(&key.public_key().encrypt(&mut ChaCha20Rng::seed_from_u64(6), b"message").unwrap())
        .unwrap();
    drop(key);
}

fn the_library_leaves_no_piece_of_a_dropped_key() {
    for (case, backend) in (0..CASES.len()).flat_map(|case| BACKENDS.map(|backend| (case, backend)))
    {
        let (mut needles, mut seed) = (Needles::of(&generate(case)), [0; 32]);
        ChaCha20Rng::seed_from_u64(5).fill_bytes(&mut seed);
        needles.add_bytes("the generator's seed", &seed);

        let mut command = Command::new(std::env::current_exe().unwrap());
        let child = Tracee::spawn(
            command.env("WIPING_CASE", case.to_string()).env("ISOTRAP_BACKEND", backend),
        );

        // The control: the same search finds the key while it is alive.
        let alive = needles.found_in(&child.next_stop());
        assert!(
            alive.is_superset(&["a prime", "a Montgomery constant", "big-endian", "PEM"].into()),
            "{alive:?}"
        );
        for work in ["saving", "making", "loading", "checking", "signing", "decrypting"] {
            assert_eq!(
                needles.found_in(&child.next_stop()),
                NOTHING,
                "after {work}, case {case}, {backend}"
            );
        }
        assert_eq!(child.exit_code(), Some(0));
    }
}

fn the_command_holds_no_secret_at_exit() {
    const PLAINTEXT: &[u8] = b"Nobody may find this sentence in memory afterwards.";
    let commands = [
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
    let folder = tempfile::TempDir::new().unwrap();
    fs::write(folder.path().join("plain"), PLAINTEXT).unwrap();
    for (backend, (arguments, code)) in
        BACKENDS.into_iter().flat_map(|backend| commands.map(|c| (backend, c)))
    {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isotrap"));
        command
            .args(arguments.split(' '))
            .current_dir(folder.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let child = Tracee::spawn(command.env("ISOTRAP_BACKEND", backend));
        let at_exit = child.next_stop();
        assert_eq!(child.exit_code(), Some(code), "{arguments}");

        // The control is the one thing that the process is sure to hold.
        let mut needles = Needles::of(&load(&folder.path().join("key")));
        needles.add_bytes("the plaintext", PLAINTEXT);
        needles.add_bytes("its environment", b"ISOTRAP_BACKEND=");
        assert_eq!(
            needles.found_in(&at_exit),
            ["its environment"].into(),
            "{arguments}, {backend}"
        );
    }
}

fn load(path: &Path) -> SecretKey {
    Key::decode(&fs::read(path).unwrap()).unwrap().try_into().unwrap()
}
