//! Fixed against random: Welch's t-test on the times of two classes of secret, taken in random
//! order. It measures the real instructions, which Valgrind only emulates or cannot run.
//!
//! It fails if a real operation leaks, or if a control that does leak is not caught.

use std::process::ExitCode;

use isotrap::rand::{self, RngExt};
use isotrap::rug::{Integer, integer::Order};
use isotrap::{Family, SecretKey};
use isotrap_races::race::seconds;
use isotrap_races::{Table, backend, key, random_value};

const BITS: u32 = 2048;
/// The usual line, with a false alarm in about 10⁵ tests.
const THRESHOLD: f64 = 4.5;
const KEYS: usize = 64;

fn main() -> ExitCode {
    let (radical, general) = (key(BITS, 5, Family::Radical), key(BITS, 5, Family::General));
    let (public, zero) = (radical.public_key(), vec![0; BITS as usize / 8]);
    let image_of_zero = |key: &SecretKey| key.public_key().evaluate_bytes(&zero).unwrap();
    let values = |fixed: Vec<u8>| {
        move |is_fixed| [random_value(BITS), fixed.clone()][usize::from(is_fixed)].clone()
    };

    // Copies of one key, so that both classes use the caches alike.
    let copy = |_| SecretKey::from_bytes(&radical.to_bytes()).unwrap();
    let pairs: Vec<_> = (0..KEYS).map(|i| [key(BITS, 5, Family::Radical), copy(i)]).collect();
    let keys =
        |is_fixed| (&pairs[rand::random_range(0..KEYS)][usize::from(is_fixed)], random_value(BITS));

    let invert = |key: &SecretKey, y: &[u8]| key.invert_bytes(y).unwrap();
    let leaky_inverse = |x: &[u8], n| Integer::from_digits(x, Order::Msf).invert(n);
    let tests = [
        (
            "evaluate: x = 0",
            false,
            welch(200_000, values(zero.clone()), |x| public.evaluate_bytes(x)),
        ),
        (
            "invert, radical: x = 0",
            false,
            welch(50_000, values(image_of_zero(&radical)), |y| invert(&radical, y)),
        ),
        (
            "invert, radical: y = 0",
            false,
            welch(50_000, values(zero.clone()), |y| invert(&radical, y)),
        ),
        ("invert, radical: one key", false, welch(50_000, keys, |(key, y)| invert(key, y))),
        (
            "invert, general: x = 0",
            false,
            welch(4_000, values(image_of_zero(&general)), |y| invert(&general, y)),
        ),
        (
            "control: invert, then GMP's variable-time inverse of x",
            true,
            welch(50_000, values(image_of_zero(&radical)), |y| {
                leaky_inverse(&invert(&radical, y), public.modulus())
            }),
        ),
    ];

    let mut table = Table::new(&["Operation and fixed class", "Samples", "Largest \\|t\\|"]);
    for (name, _, (samples, t)) in tests {
        table.row([name.to_owned(), samples.to_string(), format!("{t:.1}")]);
    }
    println!("Back end: {}", backend());
    table.publish("timing");
    let as_expected = tests.iter().all(|&(_, leaks, (_, t))| (t > THRESHOLD) == leaks);
    if as_expected { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The largest `|t|` over all the times and over their fastest nine tenths and half, as
/// interruptions only ever add time. Inputs are made before any clock starts.
fn welch<I, T>(
    samples: usize,
    input: impl Fn(bool) -> I,
    operation: impl Fn(&I) -> T,
) -> (usize, f64) {
    let classes = rand::rng().random_iter::<bool>().take(samples);
    let inputs: Vec<_> = classes.map(|is_fixed| (is_fixed, input(is_fixed))).collect();
    let mut times: Vec<_> =
        inputs.iter().map(|(is_fixed, input)| (*is_fixed, seconds(|| operation(input)))).collect();
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    let t = |times: &[(bool, f64)]| {
        let [(mean_a, error_a), (mean_b, error_b)] = [true, false].map(|class| {
            mean_and_squared_error(&Vec::from_iter(
                times.iter().filter(|(c, _)| *c == class).map(|(_, t)| *t),
            ))
        });
        (mean_a - mean_b).abs() / (error_a + error_b).sqrt()
    };
    (
        samples,
        [10, 9, 5].map(|tenths| t(&times[..samples * tenths / 10])).into_iter().fold(0.0, f64::max),
    )
}

fn mean_and_squared_error(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0) / count)
}
