//! `eval` and `invert`.

use std::io::{BufWriter, Write};

use isotrap::parse_integer;
use isotrap::rug::Integer;

use crate::args::Raw;
use crate::failure::{About, Outcome};
use crate::input::{self, Input};
use crate::lines::Lines;
use crate::output::{self, STDOUT};

pub fn evaluate(args: &Raw) -> Outcome {
    let key = input::key(&args.key)?;
    map_values(&args.values, |x| key.public_key().evaluate(x))
}

pub fn invert(args: &Raw) -> Outcome {
    let key = input::secret_key(&args.key)?;
    map_values(&args.values, |y| key.invert(y))
}

/// Stops at the first bad value, after the results of those before it.
fn map_values(arguments: &[String], map: impl Fn(&Integer) -> isotrap::Result<Integer>) -> Outcome {
    let mut out = BufWriter::new(output::stdout()?);
    let answer = |out: &mut BufWriter<_>, text: &str, place: &str| {
        let result = parse_integer(text).and_then(|value| map(&value)).about(place)?;
        writeln!(out, "{result}").about(STDOUT)
    };
    for (number, text) in (1..).zip(arguments) {
        answer(&mut out, text, &format!("value {number}"))?;
    }
    if arguments.is_empty() {
        let Input { file, name } = Input::open(None)?;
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
