//! The soundness of certificates: owners of keys that are no permutations, and the bound that
//! stops them.

use isotrap::rand::RngExt;
use isotrap::rug::Integer;
use isotrap::{Certificate, Error, Family, PublicKey, SecretKey};

use crate::{fixture_key, hash_to_n, residue, rng};

/// The least prime that trial division misses.
const P: u64 = (1 << 20) + 7;

/// `[a, b, h₀, h₁]` of `y² = x³ − 432x + 8208`, whose points with `x = −12` and 24 have order 5.
const RATIONAL_KERNEL: [i64; 4] = [-432, 8208, -288, -12];

/// `inverses[x] = 1/x mod p`, from `p = ⌊p/x⌋·x + (p mod x)`.
fn inverses(p: u64) -> Vec<u64> {
    let mut table = vec![0, 1];
    (2..p).for_each(|x| table.push((p - p / x) * table[(p % x) as usize] % p));
    table
}

/// The owner of a key of degree 5 whose modulus is that of an honest key times a small prime `p`.
struct Owner {
    honest: SecretKey,
    p: u64,
    public: PublicKey,
    /// For each `y` modulo `p`, an `x` with `r(x) = y·s(x)` if there is one.
    solutions: Vec<Option<u64>>,
}

impl Owner {
    /// With this `[a, b, h₀, h₁]` modulo `p`, if the key then loads.
    fn new(p: u64, parts: [i64; 4]) -> Option<Self> {
        let honest = fixture_key(Family::Radical);
        let (n, known) = (honest.public_key().modulus(), honest.public_key());
        let known = [known.curve().to_vec(), known.kernel()].concat();
        let [a, b, h0, h1] = [0, 1, 2, 3].map(|i| crt(&known[i], n, parts[i], p));
        let public =
            PublicKey::from_components(&(n.clone() * p), &a, &b, &[h0, h1, 1.into()]).ok()?;

        let [r, s] = [public.numerator(), public.denominator()]
            .map(|f| f.iter().map(|c| c.mod_u(p as u32).into()).collect::<Vec<u64>>());
        let (inverse, mut solutions) = (inverses(p), vec![None; p as usize]);
        for x in 0..p {
            match [&r, &s].map(|f| f.iter().rev().fold(0, |value, c| (value * x + c) % p)) {
                [0, 0] => solutions.fill(Some(x)),
                [_, 0] => {}
                [r, s] => solutions[(r * inverse[s as usize] % p) as usize] = Some(x),
            }
        }
        Some(Self { honest, p, public, solutions })
    }

    /// A certificate with every preimage that exists, and how many do not. In their place stands
    /// a value that is right modulo the honest primes, and is `filler` modulo `p`.
    fn best_certificate(&self, filler: u64) -> (Certificate, usize) {
        let (n, fingerprint) = (self.honest.public_key().modulus(), self.public.fingerprint());
        let (front, mut missing) = ([&b"ISOTRAPR\x01"[..], &fingerprint].concat(), 0);
        let preimages = (0u32..175).flat_map(|i| {
            let y = hash_to_n(&[&front, &i.to_be_bytes()], &self.public);
            let solution = self.solutions[y.mod_u(self.p as u32) as usize];
            missing += usize::from(solution.is_none());
            let x = self.honest.invert(&(y % n)).unwrap();
            residue(&crt(&x, n, solution.unwrap_or(filler) as i64, self.p), &self.public)
        });
        let bytes: Vec<_> = front.iter().copied().chain(preimages).collect();
        (bytes[..].try_into().unwrap(), missing)
    }

    fn refusal(&self, certificate: &Certificate) -> Option<&'static str> {
        match self.public.verify_certificate(certificate) {
            Err(Error::BadCertificate(reason)) => Some(reason),
            other => other.map(|()| None).unwrap(),
        }
    }
}

/// The value in `0..n·p` that is `x` modulo `n` and `y` modulo `p`.
fn crt(x: &Integer, n: &Integer, y: i64, p: u64) -> Integer {
    let multiple = (y - x.clone()) * n.clone().invert(&p.into()).unwrap();
    (multiple * n + x).modulo(&(n.clone() * p))
}

#[test]
fn a_kernel_with_a_rational_root_leaves_too_few_preimages() {
    let cheat = Owner::new(P, RATIONAL_KERNEL).unwrap();
    let image = cheat.solutions.iter().flatten().count() as f64 / P as f64;
    assert!((0.599..0.601).contains(&image), "{image}");

    // 24 is a pole, where s vanishes and so y drops out of the equation.
    let (certificate, missing) = cheat.best_certificate(24);
    assert!((45..95).contains(&missing), "{missing}");
    assert!(cheat.refusal(&certificate).unwrap().contains("preimage is wrong"));
}

/// The control: the same owner succeeds with a permutation modulo `P`. Three primes do no harm.
#[test]
fn a_kernel_without_one_leaves_them_all() {
    let toy =
        SecretKey::insecure_from_primes(&mut rng(1), &P.into(), &97.into(), 5, Family::General);
    let toy = toy.unwrap().public_key().clone();
    let parts = [toy.curve().to_vec(), toy.kernel()].concat();
    let owner = Owner::new(P, [0, 1, 2, 3].map(|i| parts[i].to_i64().unwrap())).unwrap();
    let (certificate, missing) = owner.best_certificate(0);
    assert_eq!((missing, owner.refusal(&certificate)), (0, None));
}

/// Modulo 3, a key can load although `r` and `s` have a common root, which solves every equation.
#[test]
fn only_trial_division_stops_a_cheat_with_a_tiny_prime() {
    let mut owners = (0..81).filter_map(|i| Owner::new(3, [1, 3, 9, 27].map(|unit| i / unit % 3)));
    let has_a_pole = |owner: &Owner| (0..3).any(|x| owner.public.evaluate(&x.into()).is_err());
    let cheat = owners.find(|owner| has_a_pole(owner) && !owner.solutions.contains(&None)).unwrap();
    let (certificate, missing) = cheat.best_certificate(0);
    assert_eq!(missing, 0);
    assert!(cheat.refusal(&certificate).unwrap().contains("small factor"));
}

fn bound(degree: usize, p: u64) -> f64 {
    0.5 + 0.5 / degree as f64 + 1.0 / (p as f64).sqrt()
}

/// A curve `y² = x³ + ax + b` over `F_p`, in arithmetic that owes nothing to the library.
struct SmallCurve<'a> {
    a: u64,
    b: u64,
    p: u64,
    inverse: &'a [u64],
}

impl SmallCurve<'_> {
    fn f(&self, x: u64) -> u64 {
        (x * x * x + self.a * x + self.b) % self.p
    }

    /// The x-coordinates of `T, 2T, …, nT`, if `T = (x₁, 1)` has an odd order `2n + 1 ≤ 13` on
    /// `f(x₁)·y² = f(x)`. That is the curve or its twist, so every rational root is met.
    fn kernel_through(&self, x1: u64) -> Option<Vec<u64>> {
        let (p, d) = (self.p, Some(self.f(x1)).filter(|&d| d != 0)?);
        let (mut roots, mut x, mut y) = (vec![x1], x1, 1);
        let (mut rise, mut run) = (3 * x1 * x1 + self.a, 2 * d);
        while roots.len() <= 6 && y != 0 {
            let slope = rise * self.inverse[(run % p) as usize] % p;
            x = (d * slope * slope + 2 * p - x - x1) % p;
            y = (slope * (x1 + p - x) + p - 1) % p;
            if roots.contains(&x) {
                return Some(roots);
            }
            roots.push(x);
            (rise, run) = (y + p - 1, x + p - x1);
        }
        None
    }

    /// The share of `F_p` that is a value of Vélu's map.
    fn image(&self, kernel: &[u64]) -> f64 {
        let mut is_value = vec![false; self.p as usize];
        for x in (0..self.p).filter(|x| !kernel.contains(x)) {
            let term = |&root: &u64| {
                let t = self.inverse[((x + self.p - root) % self.p) as usize];
                (6 * root * root + 2 * self.a) * t + 4 * self.f(root) * t * t
            };
            is_value[((x + kernel.iter().map(term).sum::<u64>()) % self.p) as usize] = true;
        }
        is_value.iter().filter(|&&is_value| is_value).count() as f64 / self.p as f64
    }
}

#[test]
fn the_bound_on_the_image_holds_over_small_fields() {
    let (mut rng, mut degrees_met) = (rng(1), std::collections::BTreeSet::new());
    for p in [23, 47, 101, 1009, 10007] {
        let curves: Vec<_> = match p {
            ..200 => (0..p * p).collect(),
            _ => (0..200_000 / p).map(|_| rng.random_range(..p * p)).collect(),
        };
        let (inverse, mut largest) = (&inverses(p), 0.0f64);
        for (a, b) in curves.into_iter().map(|i| (i / p, i % p)) {
            let (curve, is_smooth) =
                (SmallCurve { a, b, p, inverse }, (4 * a * a * a + 27 * b * b) % p != 0);
            for kernel in (0..p).filter(|_| is_smooth).filter_map(|x| curve.kernel_through(x)) {
                let degree = 2 * kernel.len() + 1;
                if [5, 7, 11, 13].contains(&degree) {
                    let image = curve.image(&kernel);
                    assert!(image < bound(degree, p), "p = {p}, a = {a}, b = {b}: {image}");
                    largest = largest.max(image);
                    degrees_met.insert(degree);
                }
            }
        }
        // The term from Hasse's bound is needed.
        assert!(largest > 0.6, "p = {p}: {largest}");
    }
    assert_eq!(degrees_met, [5, 7, 11, 13].into());
    assert!(bound(5, 1 << 20).log2() * (Certificate::PREIMAGES as f64) < -128.0);
}
