//! The paper's Algorithm 2 beside the same in PARI/GP. Both have the modular polynomial already.
//!
//! It runs the four quickest cells of the paper's Table 1, or with `SLOW` in the environment all.

use criterion::Criterion;
use isotrap::{FunctionGenerator, Method, rand};
use isotrap_races::pari::Pari;
use isotrap_races::race::Race;
use isotrap_races::{PAPER_DEGREES, PAPER_FIELDS, Table, duration};

fn main() {
    let (criterion, mut pari) = (&mut Criterion::default().configure_from_args(), Pari::start());
    let mut table = Table::new(&["Field", "Degree", "Algorithm 2", "PARI `bypaper`", "÷ PARI"]);
    let (cells, runs) = if std::env::var_os("SLOW").is_some() { (4, 10) } else { (2, 40) };
    for &degree in &PAPER_DEGREES[..cells] {
        for field in &PAPER_FIELDS[..cells] {
            let generator = FunctionGenerator::new(&field.parse().unwrap(), degree)
                .unwrap()
                .with_method(Method::Paper);
            let generate = || generator.generate(&mut rand::rng()).unwrap();
            generate();
            pari.prepare(field, degree);
            let race = Race::default()
                .with("isotrap", generate)
                .with("PARI", || pari.run("bypaper(p, l, Phi)"));
            let Some(times) = race.run(criterion, &format!("algorithm2/{degree}/{field}"), runs)
            else {
                continue;
            };
            let (ours, theirs) = (times.mean("isotrap"), times.mean("PARI"));
            table.row([
                field.to_string(),
                degree.to_string(),
                duration(ours),
                duration(theirs),
                format!("{:.2}", ours / theirs),
            ]);
        }
    }
    table.publish("algorithm2");
}
