//! The Frobenius map `a → a^q` of `F_q[x]/(f)`.

use rug::ops::Pow;

use super::{Polynomial, Quotient};

/// The map, held as the image of `x`: then `a^q = a(x^q)`.
#[derive(Clone)]
pub(crate) struct Frobenius {
    ring: Quotient,
    image: Polynomial,
}

impl Frobenius {
    pub fn modulo(f: &Polynomial) -> Self {
        let ring = Quotient::new(f);
        let image = ring.power_of_x(f.field().order());
        Self { ring, image }
    }

    pub fn ring(&self) -> &Quotient {
        &self.ring
    }

    /// The same map modulo a factor of `f`.
    pub fn restricted_to(&self, factor: &Polynomial) -> Self {
        let ring = Quotient::new(factor);
        let image = ring.reduce(self.image.clone());
        Self { ring, image }
    }

    /// `a^q`.
    pub fn apply(&self, a: &Polynomial) -> Polynomial {
        self.apply_times(1, a, &self.image)
    }

    /// `x^(qⁿ)` for `n ≥ 1`, by doubling `n`.
    pub fn iterate(&self, n: usize) -> Polynomial {
        if n == 1 {
            return self.image.clone();
        }
        let half = self.iterate(n / 2);
        let even = self.apply_times(n / 2, &half, &half);
        if n.is_multiple_of(2) { even } else { self.apply(&even) }
    }

    /// `gcd(f, x^(qⁿ) − x)`: the distinct irreducible factors of `f` whose degree divides `n`.
    pub fn factors_dividing(&self, n: usize) -> Polynomial {
        self.ring.modulus().gcd(&(self.iterate(n) - self.ring.x()))
    }

    /// Whether `x^(qⁿ) = x`, that is, `f` is squarefree and has all its roots in `F_(qⁿ)`.
    pub fn splits_in_degree(&self, n: usize) -> bool {
        self.iterate(n) == self.ring.x()
    }

    /// `a^(qⁿ)`, given `x^(qⁿ)`: as a power if that is short, else as a composition.
    fn apply_times(&self, n: usize, a: &Polynomial, image: &Polynomial) -> Polynomial {
        let q = a.field().order();
        if n * q.significant_bits() as usize <= 2 * self.ring.degree().isqrt() {
            self.ring.pow(a, &q.clone().pow(n as u32))
        } else {
            self.ring.compose(a, image)
        }
    }
}
