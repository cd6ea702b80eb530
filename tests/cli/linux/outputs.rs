//! Links, descriptors, pipes and devices as the output.

use std::fs::File;
use std::process::Stdio;

use super::DECRYPT;
use super::faults::failing;
use crate::{Folder, Run};

#[test]
fn a_chain_of_links_leads_to_a_file_that_need_not_exist() {
    let folder = Folder::new();
    folder.shell("mkdir a b; ln -s a/second first; ln -s ../b/file a/second").text();
    folder.shell(&format!("isotrap {DECRYPT} first && test -L first && test -L a/second")).text();
    assert_eq!(folder.read("b/file"), folder.read("message.txt"));
}

#[test]
fn a_path_that_leads_nowhere_is_refused() {
    let folder = Folder::new();
    folder
        .shell("ln -s loop loop; ln -s missing/file lost; ln -s radical.key.pub key; mkdir a")
        .text();
    let count = folder.file_count();
    for (out, words) in [
        ("loop", "symbolic links"),
        ("lost", "No such file"),
        ("key", "holds a key"),
        ("a", "directory"),
        ("new/", "folder"),
        ("/dev/full", "No space"),
        ("/dev/fd/99", "No such file"),
    ] {
        folder.run(&format!("{DECRYPT} {out}")).fails(2, words);
    }
    folder.shell("test -L loop && test -L lost").text();
    assert_eq!(folder.file_count(), count);
}

#[test]
fn a_descriptor_keeps_what_is_written_before_and_after() {
    let folder = Folder::new();
    let expected = [b"before\n", &folder.read("message.txt")[..], b"after\n"].concat();
    folder.shell("ln -s /dev/fd/3 link").text();
    for (out, redirection) in [
        ("/dev/fd/3", "3>>log"),
        ("/dev/fd/3", "3>log"),
        ("/proc/self/fd/3", "3>log"),
        ("/proc/$$/fd/3", "3>>log"),
        ("link", "3>log"),
        ("/dev/stdout", ">log 3>&1"),
        ("/dev/stderr", "2>log 3>&2"),
        ("/dev/fd/3", "3>&1 | cat >log"),
    ] {
        let writes = format!("echo before >&3; isotrap {DECRYPT} {out}; echo after >&3");
        let line = match redirection.contains('|') {
            true => format!("{{ {writes}; }} {redirection}"),
            false => format!("exec {redirection}; {writes}"),
        };
        folder.shell(&format!("rm -f log; {line}")).text();
        assert_eq!(folder.read("log"), expected, "{out} {redirection}");
    }
}

#[test]
fn a_descriptor_that_cannot_be_duplicated_is_appended_to() {
    let folder = Folder::new();
    folder.write("log", "before\n");
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    let mut command = folder.command(&format!("{DECRYPT} /dev/fd/0"));
    failing(command.stdin(Stdio::from(log)), libc::SYS_pidfd_getfd, libc::EPERM);
    Run::from(command.output().unwrap()).text();
    assert_eq!(folder.read("log"), [b"before\n", &folder.read("message.txt")[..]].concat());
}

#[test]
fn an_input_is_never_the_output() {
    let folder = Folder::new();
    folder.shell("echo 42 >a; ln a hard; ln -s a soft").text();
    let state = || ["a", "radical.enc", "radical.key", "general.key"].map(|name| folder.read(name));
    let before = state();
    for (line, words) in [
        ("encrypt --key radical.key.pub a >>a", "also an input"),
        ("encrypt --key radical.key.pub <a >>hard", "also an input"),
        ("encrypt --key radical.key.pub a --out hard", "also an input"),
        ("encrypt --key radical.key.pub soft --out a", "also an input"),
        ("encrypt --key radical.key.pub a --out /dev/stdout >>a", "also an input"),
        ("sign --key radical.key a --out /dev/fd/3 3>>a", "also an input"),
        ("decrypt --key radical.key radical.enc >>radical.enc", "also an input"),
        ("decrypt --key radical.key radical.enc 1<>radical.key", "also an input"),
        ("eval --key radical.key <a >>a", "also an input"),
        ("invert --key radical.key 1 >>radical.key", "also an input"),
        ("inspect radical.key >>radical.key", "also an input"),
        ("check radical.key >>radical.key", "also an input"),
        ("public radical.key >>radical.key", "also an input"),
        ("sign --key radical.key message.txt --out /dev/fd/3 3<a", "not open for writing"),
        ("sign --key radical.key message.txt --out /dev/stdin <a", "not open for writing"),
        ("sign --key radical.key message.txt --out /dev/fd/3 3<>general.key", "holds a key"),
    ] {
        // Without the limit, an `eval` that read its own results would fill the disk.
        folder.shell(&format!("ulimit -f 99; isotrap {line}")).fails(2, words);
    }
    assert_eq!(state(), before);
    folder.shell("isotrap encrypt --key radical.key.pub a >a").fails(2, "shell has emptied");
    folder.shell("mkfifo p; isotrap encrypt --key radical.key p --out p").fails(2, "also an input");
    folder.shell("isotrap encrypt --key radical.key </dev/null >/dev/null").text();
}

#[test]
fn the_reader_of_a_named_pipe_is_let_go_after_a_failure() {
    let folder = Folder::new();
    folder.shell("mkfifo pipe").text();
    for (arguments, status) in [
        ("decrypt --key radical.key general.enc", 1),
        ("decrypt --key missing radical.enc", 2),
        ("sign --key radical.key.pub message.txt", 2),
        ("public missing", 2),
    ] {
        let reader = "timeout 60 cat pipe || echo stuck";
        let line =
            format!("({reader}) & isotrap {arguments} --out pipe; status=$?; wait; exit $status");
        folder.shell(&line).fails(status, "");
    }
    folder.run("decrypt --key radical.key general.enc --out pipe").fails(1, "decryption failed");
}

#[test]
fn a_named_pipe_may_be_opened_after_the_input_was_sent() {
    let folder = Folder::new();
    let decrypt = "isotrap decrypt --key radical.key in --out out";
    let run =
        folder.shell(&format!("mkfifo in out; {decrypt} & cat radical.enc >in; cat out; wait"));
    assert_eq!(run.bytes(), folder.read("message.txt"));
}
