//! `eval` and `invert`.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use isotrap::parse_residue;
use isotrap::rug::Integer;

use crate::args::{Eval, Invert, Values};
use crate::failure::{About, Outcome};
use crate::input::{Input, STDIN};
use crate::key_file::KeyFile;
use crate::lines::Lines;
use crate::output::{self, STDOUT};

pub fn evaluate(args: &Eval) -> Outcome {
    let out = output::stdout_apart(&[Some(&args.key), source(&args.values)])?;
    let key = KeyFile::read(&args.key)?;
    let lines = source(&args.values).map(Input::open).transpose()?;
    map_values(&args.values, lines, out, key.public().modulus(), |x| key.public().evaluate(x))
}

pub fn invert(args: &Invert) -> Outcome {
    let out = output::stdout_apart(&[Some(&args.key), args.unlock.file(), source(&args.values)])?;
    let key = KeyFile::read(&args.key)?;
    let lines = source(&args.values).map(Input::open).transpose()?;
    let key = key.secret(&args.unlock)?;
    map_values(&args.values, lines, out, key.public_key().modulus(), |y| key.invert(y))
}

/// Standard input, if no value is an argument.
fn source(arguments: &Values) -> Option<&Path> {
    arguments.values.is_empty().then_some(STDIN.as_ref())
}

/// Stops at the first bad value, after the results of those before it.
fn map_values(
    arguments: &Values,
    lines: Option<Input>,
    out: File,
    modulus: &Integer,
    map: impl Fn(&Integer) -> isotrap::Result<Integer>,
) -> Outcome {
    let mut out = BufWriter::new(out);
    let answer = |out: &mut BufWriter<_>, text: &str, place: &str| {
        let result = parse_residue(text, modulus).and_then(|value| map(&value)).about(place)?;
        writeln!(out, "{result}").about(STDOUT)
    };
    for (number, text) in (1..).zip(&arguments.values) {
        answer(&mut out, text, &format!("value {number}"))?;
    }
    if let Some(Input { file, name }) = lines {
        let mut lines = Lines::new(file).about(name)?;
        for place in (1u64..).map(|number| format!("line {number}")) {
            match lines.next(&mut out).about(&place)?.as_deref() {
                None => break,
                Some("") => {}
                Some(text) => answer(&mut out, text, &place)?,
            }
        }
    }
    out.flush().about(STDOUT)
}
