//! A passphrase file that is accepted gives the same passphrase when it is saved as UTF-16.

#![no_main]

use isotrap::{Error, Passphrase};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(passphrase) = Passphrase::from_file_bytes(file) else { return };
    let (Ok(text), false) = (str::from_utf8(file), file.contains(&0)) else { return };
    let saved = format!("\u{feff}{text}\r\n");
    let utf16: Vec<_> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    match Passphrase::from_file_bytes(&utf16) {
        Err(Error::TooLarge(_)) => {}
        again => assert_eq!(again, Ok(passphrase)),
    }
});
