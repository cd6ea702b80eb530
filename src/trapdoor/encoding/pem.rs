//! PEM armour. Buffers get their full size at once, as one that grew would leave a copy behind.

use base64ct::{Base64, Encoding};
use zeroize::Zeroizing;

use super::Kind;

/// 64 characters.
const BYTES_PER_LINE: usize = 48;

pub(super) const SEVERAL_KEYS: &str = "the file holds more than one key";

fn boundary(edge: &str, kind: Kind) -> String {
    format!("-----{edge} ISOTRAP {}-----", kind.name().to_ascii_uppercase())
}

pub(super) fn armour(kind: Kind, bytes: &[u8]) -> String {
    let mut text = String::with_capacity(2 * bytes.len() + 128);
    text.extend([&boundary("BEGIN", kind), "\n"]);
    for chunk in bytes.chunks(BYTES_PER_LINE) {
        let mut line = [0; BYTES_PER_LINE / 3 * 4];
        text.extend([Base64::encode(chunk, &mut line).unwrap_or_default(), "\n"]);
    }
    text.extend([&boundary("END", kind), "\n"]);
    text
}

/// The file without its zero and non-ASCII bytes. Armour is ASCII, so this reads it from UTF-8,
/// UTF-16 and any code page alike, and drops byte-order marks and no-break spaces.
pub(super) fn ascii_part(file: &[u8]) -> Zeroizing<String> {
    let mut text = Zeroizing::new(String::with_capacity(file.len()));
    text.extend(file.iter().filter(|byte| (1..0x80).contains(*byte)).map(|&byte| char::from(byte)));
    text
}

/// The contents of the armour of this kind, if the text has any.
pub(super) fn block(kind: Kind, text: &str) -> Result<Option<Zeroizing<Vec<u8>>>, &'static str> {
    let begin = boundary("BEGIN", kind);
    let Some((_, rest)) = text.split_once(&begin) else { return Ok(None) };
    let (body, after) = rest.split_once(&boundary("END", kind)).ok_or("its END line is missing")?;
    if after.contains(&begin) {
        return Err(SEVERAL_KEYS);
    }
    let mut base64 = Zeroizing::new(String::with_capacity(body.len()));
    base64.extend(body.split_ascii_whitespace());
    let mut bytes = Zeroizing::new(vec![0; base64.len()]);
    let len = Base64::decode(&*base64, &mut bytes).map_err(|_| "its base64 is damaged")?.len();
    bytes.truncate(len);
    Ok(Some(bytes))
}
