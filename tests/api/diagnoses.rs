//! Binary files that went through tools for text.

use isotrap::{Certificate, Error, Family, MessageDigest, Signature};

use crate::{fixture, fixture_key, rng, utf16};

fn with_crlf(bytes: &[u8]) -> Vec<u8> {
    bytes.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..])
}

/// Each byte as the character with its code.
fn as_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

#[test]
fn a_changed_signature_is_refused_as_before_and_the_change_is_named() {
    let secret = fixture_key(Family::Radical);
    let messages = (0u8..).map(|i| MessageDigest::of(&[i]));
    let mut signed = messages.map(|digest| (secret.sign_digest(&digest).unwrap(), digest));
    let (signature, digest) = signed.find(|(found, _)| found.as_bytes().contains(&b'\n')).unwrap();
    let (public, bytes) = (secret.public_key(), signature.as_bytes());
    assert_eq!(public.diagnose(bytes), None);
    for (changed, words) in [
        ([bytes, b"\n"].concat(), "one byte too long, as a newline was added"),
        ([bytes, b"\r\n"].concat(), "two bytes too long"),
        ([bytes, b" \n\n"].concat(), "white space"),
        (with_crlf(bytes), "converted to CRLF"),
        (as_latin1(bytes).into(), "UTF-8"),
        (String::from_utf8_lossy(bytes).into_owned().into(), "UTF-8"),
        (bytes.iter().map(|byte| byte & 0x7f).collect(), "ASCII"),
        (bytes[..100].to_vec(), "265 bytes, not 100"),
        (bytes.repeat(2), "265 bytes, not 530"),
    ] {
        let signature = Signature::try_from(&changed[..]).unwrap();
        assert_eq!(public.verify_digest(&digest, &signature), Err(Error::BadSignature));
        let message = public.diagnose(&changed).unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_changed_ciphertext_is_refused_as_before_and_the_change_is_named() {
    let secret = fixture_key(Family::Radical);
    let (public, bytes) =
        (secret.public_key(), secret.public_key().encrypt(&mut rng(1), &[0; 4000]).unwrap());
    for (changed, words) in [
        ([&bytes[..], b"\n"].concat(), "newline"),
        (with_crlf(&bytes), "CRLF"),
        (as_latin1(&bytes).into(), "UTF-8"),
        (bytes[..200].to_vec(), "shorter than any"),
    ] {
        assert_eq!(secret.decrypt(&changed), Err(Error::Decryption));
        let message = public.diagnose(&changed).unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }

    // What only the secret key can see is not told.
    for position in [20, 300, bytes.len() - 2] {
        let mut altered = bytes.clone();
        altered[position] ^= 1;
        assert_eq!(public.diagnose(&altered), None);
    }
}

#[test]
fn the_encoding_that_hid_a_header_is_named() {
    let secret = fixture_key(Family::Radical);
    type Reader<'a> = &'a dyn Fn(&[u8]) -> Option<Error>;
    let readers: [(&str, Reader); 4] = [
        ("radical.sig", &|bytes| Signature::try_from(bytes).err()),
        ("radical.cert", &|bytes| Certificate::try_from(bytes).err()),
        ("radical.kem", &|bytes| secret.decapsulate(bytes).err()),
        ("radical.enc", &|bytes| secret.decrypt(bytes).err()),
    ];
    for (name, read) in readers {
        let bytes = fixture(name);
        let marked = format!("\u{feff}{}\r\n", as_latin1(&bytes));
        let in_utf16 = [utf16(&marked), utf16(&marked[3..])].concat().into_iter();
        for (changed, words) in in_utf16.map(|file| (file, "UTF-16")).chain([
            (marked.clone().into(), "byte-order mark"),
            ([b"\n", &bytes[..]].concat(), "white space"),
            (
                bytes.iter().flat_map(|byte| format!("{byte:02x}").into_bytes()).collect(),
                "hexadecimal",
            ),
            (
                <base64ct::Base64 as base64ct::Encoding>::encode(&bytes[..90], &mut [0; 120])
                    .unwrap()
                    .into(),
                "base64",
            ),
        ]) {
            let error = read(&changed).unwrap();
            assert!(matches!(error, Error::Malformed { .. }), "{error}");
            assert!(error.to_string().contains(words), "{error}");
        }
    }
}

#[test]
fn every_cut_file_is_diagnosed_without_a_panic() {
    let public = fixture_key(Family::Radical).public_key().clone();
    for name in ["radical.sig", "radical.kem", "radical.cert", "radical.enc"] {
        let bytes = fixture(name);
        for len in 0..265 {
            assert_eq!(public.diagnose(&bytes[..len]).is_some(), len >= 9, "{name}, {len}");
        }
    }
}
