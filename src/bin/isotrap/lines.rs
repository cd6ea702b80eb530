//! Lines of text as people save them: UTF-8 or UTF-16, with any line ends, in bounded memory.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};

use isotrap::limits::check_expression_size;

use crate::failure::{About, Failure, Outcome};
use crate::output::STDOUT;

const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// By the byte-order mark, or else by the zero byte that UTF-16 has beside an ASCII one.
    fn of(start: &[u8]) -> Self {
        match start {
            [0xff, ..] | [1..0x80, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xfe, ..] | [0, 1..0x80, ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Utf8,
        }
    }
}

pub struct Lines {
    reader: BufReader<File>,
    encoding: Encoding,
    after_cr: bool,
}

impl Lines {
    pub fn new(file: File) -> Outcome<Self> {
        let mut reader = BufReader::new(file);
        let encoding = Encoding::of(reader.fill_buf()?);
        Ok(Self { reader, encoding, after_cr: false })
    }

    /// The next line, trimmed. `results` is flushed before any wait, so that a person or program
    /// who sends one line gets its answer.
    pub fn next(&mut self, results: &mut impl Write) -> Outcome<Option<String>> {
        let mut units = Vec::new();
        loop {
            let unit = self.next_unit(results)?;
            let after_cr = std::mem::replace(&mut self.after_cr, unit == Some(CR));
            match unit {
                Some(LF) if after_cr => {}
                None if units.is_empty() => return Ok(None),
                None | Some(CR | LF) => break,
                Some(unit) => units.push(unit),
            }
            check_expression_size(units.len() as u64)?;
        }
        let line = match self.encoding {
            Encoding::Utf8 => {
                String::from_utf8_lossy(&Vec::from_iter(units.iter().map(|&unit| unit as u8)))
                    .into_owned()
            }
            Encoding::Utf16(_) => String::from_utf16_lossy(&units),
        };
        // Files that were joined have a byte-order mark at the start of each.
        Ok(Some(line.trim_start_matches('\u{feff}').trim().to_owned()))
    }

    fn next_unit(&mut self, results: &mut impl Write) -> Outcome<Option<u16>> {
        let Some(first) = self.next_byte(results)? else { return Ok(None) };
        let Encoding::Utf16(join) = self.encoding else { return Ok(Some(first.into())) };
        let second =
            self.next_byte(results)?.ok_or_else(|| Failure::bad("the UTF-16 text is cut short"))?;
        Ok(Some(join([first, second])))
    }

    fn next_byte(&mut self, results: &mut impl Write) -> Outcome<Option<u8>> {
        if self.reader.buffer().is_empty() {
            results.flush().about(STDOUT)?;
        }
        let byte = self.reader.fill_buf()?.first().copied();
        self.reader.consume(1);
        Ok(byte)
    }
}
