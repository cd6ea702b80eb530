//! Passphrases that are typed, and results that are shown, on a terminal.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use super::pseudo_terminal::{Terminal, without_terminal};
use super::tracing::{Step, Traced};
use crate::{Folder, PHRASE, Run};

const SIGN: &str = "sign --key locked --out - message.txt";
const QUESTION: &str = "Passphrase for locked: ";

fn finish(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

/// Types each answer once its question is there. Nothing typed may show.
fn answer(folder: &Folder, arguments: &str, answers: &[&str]) -> Run {
    let mut terminal = Terminal::new();
    let child = terminal.spawn(&mut folder.command(arguments));
    for keys in answers {
        assert!(terminal.until(": ").trim_start().starts_with(['P', 'N', 'T']));
        assert!(!terminal.echoes());
        terminal.press(keys);
    }
    let run = finish(child);
    assert_eq!((terminal.rest().as_str(), terminal.echoes()), ("\r\n", true));
    run
}

#[test]
fn the_passphrase_is_asked_on_the_terminal_while_the_message_is_piped() {
    let (folder, mut terminal) = (Folder::with_locked_key(), Terminal::new());
    let mut child =
        terminal.spawn(folder.command("sign --key locked --out -").stdin(Stdio::piped()));
    child.stdin.take().unwrap().write_all(&folder.read("message.txt")).unwrap();
    assert_eq!(terminal.until(": "), QUESTION);
    // With a slip, and the key that takes it back.
    terminal.press(&format!("{PHRASE}x\x7f\r"));
    assert_eq!(finish(child).bytes(), folder.read("radical.sig"));
    assert_eq!((terminal.rest().as_str(), terminal.echoes()), ("\r\n", true));
}

#[test]
fn a_bad_answer_is_refused() {
    let folder = Folder::with_locked_key();
    answer(&folder, SIGN, &["guess\r"]).fails(1, "passphrase is wrong");
    answer(&folder, SIGN, &["\r"]).fails(2, "empty");
    answer(&folder, SIGN, &["\x04"]).fails(2, "no passphrase was entered");
    answer(&folder, SIGN, &[&format!("{}\r", "x".repeat(5000))]).fails(2, "too long");
}

#[test]
fn a_new_passphrase_is_asked_twice() {
    let (folder, keygen) = (Folder::new(), "keygen --out new --bits 2048 --passphrase");
    let count = folder.file_count();
    answer(&folder, keygen, &["one\r", "two\r"]).fails(2, "differ");
    assert_eq!(folder.file_count(), count);
    answer(&folder, keygen, &["one\r", "one\r"]).text();
    answer(&folder, "passphrase new", &["one\r", "two\r", "two\r"]).text();
    folder.pipe("check new --passphrase-file -", "two").text();
}

/// The allocator writes over the start of a freed block, so the search is for the end of the line.
#[test]
fn a_typed_passphrase_is_wiped() {
    const END: &str = "nobody may find this";
    let (folder, mut terminal) = (Folder::new(), Terminal::new());
    terminal.press(&format!("{}{END}\r", "a long start, ".repeat(50)).repeat(2));
    let traced = Traced::spawn(terminal.control(&mut folder.command("passphrase radical.key")));
    let mut was_held = false;
    while traced.next_step() != Step::Exit {
        was_held = was_held || traced.holds(END);
    }
    assert!(was_held && !traced.holds(END));
    assert!(traced.release().success());
}

#[test]
fn echo_is_back_after_a_signal_and_the_shell_gets_nothing() {
    let folder = Folder::with_locked_key();
    for signal in [Signal::INT, Signal::TERM] {
        let mut terminal = Terminal::new();
        let mut child = terminal.spawn(&mut folder.command(SIGN));
        terminal.until(QUESTION);
        terminal.press("half a secret");
        match signal {
            Signal::INT => terminal.press("\x03"),
            _ => kill_process(Pid::from_child(&child), signal).unwrap(),
        }
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert!(terminal.echoes());
        assert_eq!(terminal.next_line(), "\n");
    }
}

/// A script for a shell with job control, in which `sign` is the command.
fn with_jobs(folder: &Folder, terminal: &Terminal, script: &str) -> Child {
    let script =
        format!("set -m; {}", script.replace("sign", &format!("\"$0\" {SIGN} >signature")));
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_isotrap")]).current_dir(folder.path(""));
    terminal
        .spawn(shell.stdin(terminal.device()).stdout(terminal.device()).stderr(terminal.device()))
}

#[test]
fn ctrl_z_gives_the_terminal_back_and_fg_asks_again() {
    let (folder, mut terminal) = (Folder::with_locked_key(), Terminal::new());
    let mut shell = with_jobs(&folder, &terminal, "sign; echo suspended; read line; fg");
    terminal.until(QUESTION);
    terminal.press("\x1a");
    terminal.until("suspended");
    assert!(terminal.echoes());
    terminal.press("\r");
    terminal.until(QUESTION);
    assert!(!terminal.echoes());
    terminal.press(&format!("{PHRASE}\r"));
    assert!(shell.wait().unwrap().success());
    assert_eq!(folder.read("signature"), folder.read("radical.sig"));
}

#[test]
fn a_job_that_waits_for_the_terminal_can_be_killed() {
    let folder = Folder::with_locked_key();
    let kill = "kill %1; kill -s CONT %1; \
                for i in $(seq 200); do kill -s 0 %1 || exit 0; sleep 0.1; done; kill -9 %1; exit 1";
    let mut terminal = Terminal::new();
    let mut shell = with_jobs(&folder, &terminal, &format!("sign; {kill}"));
    terminal.until(QUESTION);
    terminal.press("\x1a");
    assert!(shell.wait().unwrap().success());

    let stopped = "until grep -q stopped /proc/$!/status; do sleep 0.1; done";
    let terminal = Terminal::new();
    let mut shell = with_jobs(&folder, &terminal, &format!("sign & {stopped}; {kill}"));
    assert!(shell.wait().unwrap().success());
}

#[test]
fn a_key_that_is_replaced_during_the_question_is_kept() {
    let (folder, mut terminal) = (Folder::with_locked_key(), Terminal::new());
    let child = terminal.spawn(&mut folder.command("passphrase locked --remove"));
    terminal.until(QUESTION);
    folder.write("locked", folder.read("general.key"));
    terminal.press(&format!("{PHRASE}\r"));
    finish(child).fails(2, "has changed");
    assert_eq!(folder.read("locked"), folder.read("general.key"));
}

/// Standard input stays open, so a command that waited for it would never end.
#[test]
fn with_no_terminal_it_fails_at_once() {
    let folder = Folder::with_locked_key();
    for arguments in [
        "sign --key locked --out s",
        "decrypt --key locked",
        "invert --key locked",
        "certify --key locked --out c",
        "check locked",
        "inspect locked --secret",
        "passphrase locked",
        "passphrase radical.key",
        "keygen --out new --passphrase",
    ] {
        let mut command = folder.command(arguments);
        let mut child = without_terminal(command.stdin(Stdio::piped())).spawn().unwrap();
        let _open = child.stdin.take();
        finish(child).fails(2, "passphrase-file FILE");
    }
}

#[test]
fn only_text_is_shown_on_a_terminal_unless_asked() {
    let folder = Folder::new();
    let show = |arguments: &str| {
        let mut terminal = Terminal::new();
        let run = finish(terminal.spawn(folder.command(arguments).stdout(terminal.device())));
        (run.status, terminal.rest())
    };
    for (message, is_text) in [
        (&b"caf\xc3\xa9\tnoir\r\n"[..], true),
        (b"\xff", false),
        (b"a\x1b[2J", false),
        (b"hidden\rshown", false),
    ] {
        folder.pipe("encrypt --key radical.key --out sealed", message).text();
        let asked = show("decrypt --key radical.key sealed --out -");
        assert!(asked.0 == Some(0) && !asked.1.is_empty());
        let expected = if is_text { asked } else { (Some(2), String::new()) };
        assert_eq!(show("decrypt --key radical.key sealed"), expected);
    }
    assert_eq!(show("encrypt --key radical.key message.txt"), (Some(2), String::new()));
}
