//! The paper's Table 1 by the fast method, on each vector back end, beside PARI's `byelkies`.

use isotrap::{Backend, FunctionGenerator, rand};
use isotrap_races::pari::Pari;
use isotrap_races::race::seconds;
use isotrap_races::{PAPER_DEGREES, PAPER_FIELDS, Table, duration, on_backend};

/// The paper's seconds, for each degree and field.
const PUBLISHED: [[f64; 4]; 4] = [
    [0.13, 0.24, 0.57, 2.53],
    [0.68, 1.28, 2.98, 9.81],
    [3.25, 5.99, 15.48, 43.14],
    [21.38, 35.02, 89.05, 227.20],
];
const FUNCTIONS: u32 = 40;

fn main() {
    let mut backends =
        Vec::from_iter([Backend::Ifma, Backend::Avx2].into_iter().filter(|b| b.is_available()));
    backends.resize(backends.len().max(1), Backend::Portable);
    let names = Vec::from_iter(backends.iter().map(Backend::to_string));
    let mut headings = vec!["Field", "Degree", "Published", "PARI `byelkies`"];
    headings.extend(names.iter().flat_map(|name| [name, "Gain"]));

    let (mut pari, mut table) = (Pari::start(), Table::new(&headings));
    let mut gains = vec![Vec::new(); backends.len()];
    for (degree, published) in PAPER_DEGREES.into_iter().zip(PUBLISHED) {
        for (field, published) in PAPER_FIELDS.into_iter().zip(published) {
            eprintln!("degree {degree} over {field}");
            let (theirs, ours) = means(&mut pari, field, degree, &backends);
            let mut row = vec![
                field.to_owned(),
                degree.to_string(),
                format!("{published} s"),
                duration(theirs),
            ];
            for (time, gains) in ours.into_iter().zip(&mut gains) {
                row.extend([duration(time), format!("{:.1}", theirs / time)]);
                gains.push(theirs / time);
            }
            table.row(row);
        }
    }
    table.publish("table1");
    for (name, gains) in names.iter().zip(gains) {
        let least = gains.iter().copied().fold(f64::INFINITY, f64::min);
        let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
        println!("Gain on {name}: least {least:.1}, geometric mean {mean:.1}");
    }
}

/// PARI's mean time without the modular polynomial, and ours with it. They take turns.
fn means(pari: &mut Pari, field: &str, degree: u32, backends: &[Backend]) -> (f64, Vec<f64>) {
    pari.prepare(field, degree);
    let new_generator = |_| FunctionGenerator::new(&field.parse().unwrap(), degree).unwrap();
    // Each computes its modular polynomial once, for its first function.
    let generators = Vec::from_iter(backends.iter().map(new_generator));
    let (mut theirs, mut ours) = (0.0, vec![0.0; backends.len()]);
    for _ in 0..FUNCTIONS {
        theirs += seconds(|| pari.run("byelkies(p, l, Phi)")) / f64::from(FUNCTIONS);
        for ((&backend, generator), mean) in backends.iter().zip(&generators).zip(&mut ours) {
            let time =
                on_backend(backend, || seconds(|| generator.generate(&mut rand::rng()).unwrap()));
            *mean += time / f64::from(FUNCTIONS);
        }
    }
    (theirs, ours)
}
