//! `function`.

pub mod args;
mod formats;

use isotrap::rand::SeedableRng;
use isotrap::rug::Integer;
use isotrap::{Curve, Element, Field, FunctionGenerator, Method, parse_integer};

use crate::failure::{About, Failure, Outcome};
use crate::input;
use crate::terminal::{self, Spinner};
use formats::Listing;

pub fn run(args: &args::Function) -> Outcome {
    let field = field(args)?;
    let generator = FunctionGenerator::new(&field, args.degree)?.with_method(match args.method {
        args::Method::Fast => Method::Fast,
        args::Method::Paper => Method::Paper,
    });
    let mut listing = Listing::new(&field, args.degree, args.format);

    if let Some(text) = &args.curve {
        let curve = curve(&field, text).about("--curve")?;
        let spinner = Spinner::start("looking for isogenies");
        let functions = generator.functions_of(&curve)?;
        drop(spinner);
        if functions.is_empty() {
            terminal::note(format_args!(
                "this curve has no permutation function of degree {}",
                args.degree
            ));
        }
        functions.iter().try_for_each(|function| listing.add(function))?;
    } else {
        let mut rng = args
            .seed
            .map_or_else(input::system_rng, |seed| Ok(SeedableRng::seed_from_u64(seed)))?;
        for _ in 0..args.count {
            let spinner = Spinner::start("looking for a function");
            let function = generator.generate_with_progress(&mut rng, |step| spinner.show(step))?;
            drop(spinner);
            listing.add(&function)?;
        }
    }
    listing.finish()
}

fn field(args: &args::Function) -> Outcome<Field> {
    let order = parse_integer(&args.field).about("--field")?;
    require_degree(&order, args.degree)?;
    let _spinner = Spinner::start("setting up the field");
    match &args.modulus {
        Some(modulus) => Field::with_modulus(&order, modulus).about("--field with --modulus"),
        None => Field::new(&order).about("--field"),
    }
}

/// Setting up a large field takes a while, so small ones refuse a bad degree first.
fn require_degree(order: &Integer, degree: u32) -> isotrap::Result<()> {
    FunctionGenerator::new(&"257".parse()?, degree)?;
    match *order > 1 && order.clone().remove_factor(&degree.into()).0 == 1 {
        true => FunctionGenerator::new(&Field::new(&degree.into())?, degree).map(drop),
        false => Ok(()),
    }
}

fn curve(field: &Field, text: &str) -> Outcome<Curve> {
    let element =
        |(number, text)| field.parse_element(text).about(format_args!("coefficient {number}"));
    let elements: Vec<Element> =
        (1..).zip(unbracketed(text).split(',')).map(element).collect::<Outcome<_>>()?;
    if let [a, b] = &elements[..] {
        return Ok(Curve::new(a.clone(), b.clone())?);
    }
    let count = elements.len();
    let wrong_count =
        |_| Failure::bad(format_args!("expected A,B or five a-invariants, not {count} values"));
    let curve = Curve::from_a_invariants(&elements.try_into().map_err(wrong_count)?)?;
    terminal::note(format_args!("converted the curve to short form: {curve}"));
    Ok(curve)
}

/// Without the brackets that PARI (square) or Sage (round) print around a list.
fn unbracketed(list: &str) -> &str {
    let list = list.trim();
    let inside = |open, close| list.strip_prefix(open)?.strip_suffix(close);
    // In `(t + 1), (t + 2)` the first bracket closes before the comma.
    let first = list.split(',').next().unwrap_or(list);
    let is_tuple = first.matches('(').count() > first.matches(')').count();
    inside('[', ']').or(inside('(', ')').filter(|_| is_tuple)).unwrap_or(list)
}
