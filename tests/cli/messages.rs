use crate::Folder;

#[test]
fn files_and_pipes_give_the_same_signature() {
    let folder = Folder::new();
    folder.run("sign --key radical.key --out a.sig message.txt").text();
    folder.pipe("sign --key radical.key --out b.sig", folder.read("message.txt")).text();
    assert_eq!(
        [folder.read("a.sig"), folder.read("b.sig")],
        [0, 1].map(|_| folder.read("radical.sig"))
    );
    folder.run("verify --key radical.key.pub --signature a.sig message.txt").text();
    folder.pipe("verify --key radical.key --signature a.sig", folder.read("message.txt")).text();
}

#[test]
fn a_bad_signature_is_refused() {
    let folder = Folder::new();
    folder.write("cut.sig", &folder.read("radical.sig")[..200]);
    let verify = |signature, file| {
        folder.run(&format!("verify --key radical.key.pub --signature {signature} {file}"))
    };
    verify("radical.sig", "radical.image").fails(1, "does not match");
    verify("general.sig", "message.txt").fails(1, "does not match");
    verify("cut.sig", "message.txt").fails(1, "does not match");
    verify("radical.enc", "message.txt").fails(2, "ciphertext, not an isotrap signature");
    folder.run("verify --key radical.key --signature -").fails(2, "standard input");
}

/// The lengths lie on both sides of the steps by which the buffer grows.
#[test]
fn encryption_round_trips_through_files_and_pipes() {
    let folder = Folder::new();
    for len in [0, 1, 65_535, 65_536, 65_537, (1 << 24) + 1] {
        let message: Vec<u8> = (0..len).map(|i| (i % 251) as u8).collect();
        folder.pipe("encrypt --key radical.key.pub --out sealed", message.clone()).text();
        assert!(folder.run("decrypt --key radical.key sealed").bytes() == message);
        folder.pipe("decrypt --key radical.key --out opened", folder.read("sealed")).text();
        assert!(folder.read("opened") == message);
    }
}

#[test]
fn a_bad_ciphertext_leaves_no_output() {
    let folder = Folder::new();
    let mut altered = folder.read("radical.enc");
    folder.write("cut.enc", &altered[..altered.len() - 1]);
    altered[270] ^= 1;
    folder.write("altered.enc", altered);
    let (count, old) = (folder.file_count(), folder.read("message.txt"));
    for (file, out) in [("cut.enc", "new"), ("altered.enc", "-"), ("general.enc", "message.txt")] {
        folder
            .run(&format!("decrypt --key radical.key --out {out} {file}"))
            .fails(1, "decryption failed");
    }
    folder
        .run("decrypt --key radical.key --out new radical.sig")
        .fails(2, "signature, not an isotrap ciphertext");
    assert_eq!((folder.file_count(), folder.read("message.txt")), (count, old));
}

#[test]
fn a_slip_of_the_hand_loses_no_key_and_no_message() {
    let folder = Folder::new();
    folder
        .run("encrypt --key radical.key.pub --out radical.key message.txt")
        .fails(2, "holds a key");
    folder
        .run("sign --key radical.key --out ./message.txt message.txt")
        .fails(2, "replace the message");
    folder
        .run("encrypt --key radical.key --out message.txt message.txt")
        .fails(2, "replace the message");
    folder.write("cut.key", &folder.read("radical.key")[..500]);
    folder.run("sign --key radical.key --out cut.key message.txt").fails(2, "holds a key");
    #[cfg(unix)]
    folder.shell("cat radical.key | isotrap sign --key /dev/stdin --out new").fails(2, "only one");
    #[cfg(unix)]
    folder
        .shell("isotrap sign --key radical.key --out message.txt <message.txt")
        .fails(2, "replace the message");
    folder.run("verify --key radical.key --signature radical.sig message.txt").text();
}

#[test]
#[cfg(unix)]
fn a_link_or_a_named_pipe_is_written_through() {
    let folder = Folder::new();
    let decrypt = "isotrap decrypt --key radical.key radical.enc --out";
    let run = folder.shell(&format!("mkfifo pipe; cat pipe & {decrypt} pipe; wait; test -p pipe"));
    assert_eq!(run.bytes(), folder.read("message.txt"));
    folder.shell(&format!("touch file; ln -s file link; {decrypt} link; test -L link")).text();
    folder.shell(&format!("{decrypt} /dev/stdout >>file")).text();
    assert_eq!(folder.read("file"), folder.read("message.txt").repeat(2));
}

#[test]
fn a_message_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("sparse")).unwrap().set_len((1 << 30) + 282).unwrap();
    for command in ["encrypt", "decrypt"] {
        folder.run(&format!("{command} --key radical.key sparse")).fails(2, "1 GiB");
    }
}
