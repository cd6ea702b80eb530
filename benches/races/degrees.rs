//! Both families at 2048 bits and several degrees, beside OpenSSL's RSA and PARI's root-finder.

use criterion::Criterion;
use isotrap::rug::{Integer, integer::Order};
use isotrap::{Family, SecretKey};
use isotrap_races::pari::Pari;
use isotrap_races::peers::OpenSsl;
use isotrap_races::race::Race;
use isotrap_races::{Table, duration, key, portable, random_value};

const BITS: u32 = 2048;
const DEGREES: [u32; 6] = [5, 7, 13, 23, 37, 59];

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    radical(criterion).publish("radical");
    general(criterion).publish("general");
}

fn radical(criterion: &mut Criterion) -> Table {
    let (openssl, value) = (OpenSsl::generate(BITS), &random_value(BITS));
    let mut table = Table::new(&[
        "Degree",
        "keygen",
        "evaluate",
        "÷ OpenSSL",
        "invert",
        "÷ OpenSSL",
        "load ÷ invert",
        "Public key, bytes",
        "Secret key, bytes",
    ]);
    // The race beside RSA has degree 5.
    for &degree in &DEGREES[1..] {
        let secret = key(BITS, degree, Family::Radical);
        let stored = secret.to_pem();
        let race = Race::default()
            .with("invert", || secret.invert_bytes(value).unwrap())
            .with("private", || openssl.private(value))
            .with("evaluate", || secret.public_key().evaluate_bytes(value).unwrap())
            .with("public", || openssl.public(value))
            .with("load", || SecretKey::from_pem(&stored).unwrap())
            .with("keygen", || key(BITS, degree, Family::Radical));
        let Some(times) = race.run(criterion, &format!("radical/{degree}"), 40) else { continue };
        table.row([
            degree.to_string(),
            duration(times.mean("keygen")),
            duration(times.median("evaluate")),
            format!("{:.2}", times.ratio("evaluate", "public")),
            duration(times.median("invert")),
            format!("{:.2}", times.ratio("invert", "private")),
            format!("{:.1}", times.ratio("load", "invert")),
            secret.public_key().to_bytes().len().to_string(),
            secret.to_bytes().len().to_string(),
        ]);
    }
    table
}

fn general(criterion: &mut Criterion) -> Table {
    let (mut pari, value) = (Pari::start(), &random_value(BITS));
    let mut table = Table::new(&[
        "Degree",
        "keygen",
        "invert",
        "PARI",
        "÷ PARI",
        "portable ÷ PARI",
        "Secret key, bytes",
    ]);
    for degree in DEGREES {
        let secret = key(BITS, degree, Family::General);
        let slow = portable(&secret);
        pari.run(&equations(&secret, value));
        let race = Race::default()
            .with("invert", || secret.invert_bytes(value).unwrap())
            .with("PARI", || pari.run("polrootsmod(f, p); polrootsmod(g, q)"))
            .with("portable", || slow.invert_bytes(value).unwrap())
            .with("keygen", || key(BITS, degree, Family::General));
        let Some(times) = race.run(criterion, &format!("general/{degree}"), 10) else { continue };
        table.row([
            degree.to_string(),
            duration(times.mean("keygen")),
            duration(times.median("invert")),
            duration(times.median("PARI")),
            format!("{:.2}", times.ratio("invert", "PARI")),
            format!("{:.2}", times.ratio("portable", "PARI")),
            secret.to_bytes().len().to_string(),
        ]);
    }
    table
}

/// Defines `f` and `g`, which are `r − y·s` modulo `p` and `q`.
fn equations(key: &SecretKey, y: &[u8]) -> String {
    let ([p, q], y) = (key.primes(), Integer::from_digits(y, Order::Msf));
    let (r, s) = (key.public_key().numerator(), key.public_key().denominator());
    format!(
        "p = {p}; q = {q}; e = Polrev({r:?}) - {y}*Polrev({s:?}); \
         f = lift(e*Mod(1, p)); g = lift(e*Mod(1, q))"
    )
}
