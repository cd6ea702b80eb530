//! The paper's Table 2: the share of functions whose kernel polynomial is reducible.

use isotrap::rand::{SeedableRng, rngs::StdRng};
use isotrap::{FunctionGenerator, Method};
use isotrap_races::{PAPER_DEGREES, PAPER_FIELDS, Table};

/// The paper's shares, for each degree and field. It prints a dash for none.
const PUBLISHED: [[f64; 4]; 4] =
    [[0.55, 0.40, 0.55, 0.50], [0.0; 4], [0.70, 0.80, 0.55, 0.60], [0.0; 4]];
const SAMPLES: u32 = 400;

fn main() {
    let mut table = Table::new(&["Field", "Degree", "Fast", "Paper's method", "Published"]);
    for (degree, published) in PAPER_DEGREES.into_iter().zip(PUBLISHED) {
        for (field, published) in PAPER_FIELDS.into_iter().zip(published) {
            eprintln!("degree {degree} over {field}");
            // If (ℓ − 1)/2 is prime the share is 0 by a theorem, and a few samples are a check.
            let fast =
                share(field, degree, Method::Fast, if published == 0.0 { 40 } else { SAMPLES });
            let is_quick = degree == 13 && PAPER_FIELDS[..2].contains(&field);
            let paper =
                if is_quick { share(field, degree, Method::Paper, SAMPLES) } else { String::new() };
            table.row([
                field.to_owned(),
                degree.to_string(),
                fast,
                paper,
                format!("{published:.2}"),
            ]);
        }
    }
    table.publish("table2");
}

/// With one standard error.
fn share(field: &str, degree: u32, method: Method, samples: u32) -> String {
    let generator =
        FunctionGenerator::new(&field.parse().unwrap(), degree).unwrap().with_method(method);
    let mut rng = StdRng::seed_from_u64(2);
    let factor_degrees =
        (0..samples).map(|_| generator.generate(&mut rng).unwrap().kernel_factor_degree());
    match factor_degrees.filter(|&d| d < degree as usize / 2).count() as f64 / f64::from(samples) {
        0.0 => format!("0 of {samples}"),
        share => format!("{share:.3} ± {:.3}", (share * (1.0 - share) / f64::from(samples)).sqrt()),
    }
}
