use crate::Folder;

const EVAL: &str = "eval --key radical.key.pub";

#[test]
fn invert_undoes_eval() {
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("{EVAL} 42")).bytes(), folder.read("radical.image"));
    for key in ["radical.key", "general.key"] {
        let images = folder.run(&format!("eval --key {key} 0 0xff 2^10 2**3-1")).text();
        assert_eq!(folder.pipe(&format!("invert --key {key}"), images).text(), "0\n255\n1024\n7\n");
    }
}

#[test]
fn a_residue_of_the_modulus_is_read_and_no_other() {
    let folder = Folder::new();
    let text = folder.run("inspect radical.key.pub").text();
    let n = text.split_whitespace().last().unwrap();
    assert_eq!(folder.pipe(EVAL, format!("Mod(42, {n})")).bytes(), folder.read("radical.image"));
    folder.pipe(EVAL, "Mod(42, 97)").fails(2, "another modulus");
}

#[test]
fn numbers_are_read_as_people_save_them() {
    let folder = Folder::new();
    let expected = folder.run(&format!("{EVAL} 1 20 300")).text();
    for text in [
        "1\n20\n300\n",
        "1\r\n20\r\n300",
        "1\r20\r300\r",
        "\u{feff}1\n\u{feff}20\n300\n",
        "\n  1 \n\n\t0x14\u{a0}\n0X12C\n\n",
    ] {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for input in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(folder.pipe(EVAL, input).text(), expected, "{text:?}");
        }
    }
    assert_eq!(folder.pipe(EVAL, "").text(), "");
}

#[test]
fn a_bad_value_is_named_by_its_place() {
    let folder = Folder::new();
    for bad in ["1 000", "1,5", "1.0", "1e5", "ff", "-1", "2^2048", "2^2^99", &"9".repeat(70_000)] {
        folder.pipe(EVAL, format!("\r\n\n{bad}\n")).fails(2, "line 3: ");
    }
    folder.pipe(EVAL, *b"1\xff\n").fails(2, "line 1: ");
    folder.run(&format!("{EVAL} -1")).fails(2, "value 1: the value is outside 0..N");

    let run = folder.pipe(EVAL, "42\noops\n43\n");
    assert_eq!((run.status, run.stdout), (Some(2), folder.read("radical.image")));
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_pipe_or_a_full_disk_is_no_panic() {
    let folder = Folder::new();
    let run = folder.shell(&format!("yes 42 | isotrap {EVAL} | head -n 1"));
    assert_eq!((run.stderr.as_str(), &run.stdout), ("", &folder.read("radical.image")));
    for command in [
        "demo",
        "eval --key radical.key 1",
        "inspect radical.key",
        "function --field 97 --degree 5",
        "completions bash",
        "decrypt --key radical.key radical.enc",
    ] {
        folder.shell(&format!("isotrap {command} >/dev/full")).fails(2, "No space left");
    }
    folder.shell("isotrap check missing 2>/dev/full").fails(2, "");
    folder.shell(&format!("isotrap {EVAL} </dev/zero")).fails(2, "64 KiB");
}

/// The second line is written only after the answer to the first has arrived.
#[test]
#[cfg(unix)]
fn each_line_is_answered_before_the_next_is_read() {
    let line = format!(
        "mkfifo back; {{ printf '1\\r\\n'; read y <back; echo 42; }} \
         | isotrap {EVAL} | {{ read y; echo >back; cat; }}"
    );
    let folder = Folder::new();
    assert_eq!(folder.shell(&line).bytes(), folder.read("radical.image"));
}
