//! The paper's Table 1, by both methods, beside the two PARI baselines.
//!
//! The paper's method runs only in the quick cells, unless `--slow` is given.

use isotrap::{FunctionGenerator, Method, rand};
use isotrap_races::pari::Pari;
use isotrap_races::race::seconds;
use isotrap_races::{PAPER_DEGREES, PAPER_FIELDS, Table, duration, has_flag};

/// The paper's seconds, for each degree and field.
const PUBLISHED: [[f64; 4]; 4] = [
    [0.13, 0.24, 0.57, 2.53],
    [0.68, 1.28, 2.98, 9.81],
    [3.25, 5.99, 15.48, 43.14],
    [21.38, 35.02, 89.05, 227.20],
];
const FUNCTIONS: u32 = 40;

fn main() {
    let mut pari = Pari::start();
    let mut table = Table::new(&[
        "Field",
        "Degree",
        "Fast",
        "PARI `byelkies`",
        "Gain",
        "Paper's method",
        "PARI `bypaper`",
        "Runs",
        "Published",
    ]);
    let mut fast_times = Vec::new();
    let mut gains = Vec::new();
    for (degree, published) in PAPER_DEGREES.into_iter().zip(PUBLISHED) {
        for (field, published) in PAPER_FIELDS.into_iter().zip(published) {
            eprintln!("degree {degree} over {field}");
            pari.prepare(field, degree);
            let [fast, by_elkies] = means(&mut pari, field, degree, Method::Fast, FUNCTIONS);
            let mut row =
                vec![field.to_owned(), degree.to_string(), duration(fast), duration(by_elkies)];
            row.push(format!("{:.1}", by_elkies / fast));
            if published < 1.0 || has_flag("--slow") {
                let runs = ((30.0 / published) as u32).clamp(2, FUNCTIONS);
                row.extend(means(&mut pari, field, degree, Method::Paper, runs).map(duration));
                row.push(runs.to_string());
            }
            row.resize(8, String::new());
            table.row(row.into_iter().chain([format!("{published} s")]));
            fast_times.push(fast);
            gains.push(by_elkies / fast);
        }
    }
    table.publish("table1");

    let least = gains.iter().copied().fold(f64::INFINITY, f64::min);
    println!("Gain: least {least:.1}, geometric mean {:.1}", geometric_mean(gains.iter().copied()));
    let by_degree = geometric_mean((0..4).map(|i| fast_times[12 + i] / fast_times[i]));
    let by_field = geometric_mean((0..4).map(|i| fast_times[4 * i + 3] / fast_times[4 * i]));
    println!(
        "Growth: degree^{:.1}, bits^{:.1}",
        by_degree.log(59.0 / 13.0),
        by_field.log(1023.0 / 127.0)
    );
}

/// Our mean time, with the modular polynomial, and PARI's without it. The two take turns.
fn means(pari: &mut Pari, field: &str, degree: u32, method: Method, runs: u32) -> [f64; 2] {
    let generator =
        FunctionGenerator::new(&field.parse().unwrap(), degree).unwrap().with_method(method);
    let baseline =
        if method == Method::Fast { "byelkies(p, l, Phi)" } else { "bypaper(p, l, Phi)" };
    let mut totals = [0.0; 2];
    for _ in 0..runs {
        totals[0] += seconds(|| generator.generate(&mut rand::rng()).unwrap());
        totals[1] += seconds(|| pari.run(baseline));
    }
    totals.map(|total| total / f64::from(runs))
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}
