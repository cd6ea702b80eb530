//! Polynomials over a [`Ring`](super::Ring), as slices of coefficients, lowest degree first.

use rug::Integer;
use zeroize::Zeroizing;

use super::{MAX_LANES, Mask, Natural, Residue};

/// The value at `x`, by Horner's rule.
pub(crate) fn evaluate(coefficients: &[Residue], x: &Residue) -> Residue {
    match coefficients.split_last() {
        Some((leading, lower)) => horner(leading.clone(), lower, x),
        None => x.ring().zero(),
    }
}

/// The same for a monic polynomial of positive degree, with one product less.
pub(crate) fn evaluate_monic(coefficients: &[Residue], x: &Residue) -> Residue {
    let second = coefficients.len() - 2;
    horner(x + &coefficients[second], &coefficients[..second], x)
}

fn horner(top: Residue, lower: &[Residue], x: &Residue) -> Residue {
    lower.iter().rev().fold(top, |value, c| value * x + c)
}

/// Powers of `X` modulo a monic polynomial `f` of degree `d ≥ 2`.
pub(crate) struct PowersOfX {
    /// `X^d mod f`.
    tail: Vec<Residue>,
}

impl PowersOfX {
    pub fn modulo(f: &[Residue]) -> Self {
        let tail = f[..f.len() - 1].iter().map(|c| -c).collect();
        Self { tail }
    }

    /// For a public exponent.
    pub fn pow_public(&self, exponent: &Integer) -> Vec<Residue> {
        let bits = (0..exponent.significant_bits()).rev();
        bits.fold(self.one(), |power, bit| self.square(&power, usize::from(exponent.get_bit(bit))))
    }

    /// For a secret exponent of at most `bits` bits in each lane.
    pub fn pow_secret(&self, exponents: &[Natural], bits: u32) -> Vec<Residue> {
        (0..bits).rev().fold(self.one(), |power, bit| {
            let mut square = self.square(&power, 0);
            let (mask, top) = (Natural::bits_at(exponents, bit), square[square.len() - 1].clone());
            for k in (0..square.len()).rev() {
                let mut times_x = &top * &self.tail[k];
                if k > 0 {
                    times_x = times_x + &square[k - 1];
                }
                square[k].assign_where(mask, &times_x);
            }
            square
        })
    }

    fn one(&self) -> Vec<Residue> {
        let ring = self.tail[0].ring();
        let mut one = vec![ring.zero(); self.tail.len()];
        one[0] = ring.one();
        one
    }

    /// `a²·X^shift mod f`, for `shift ≤ 1`. From the top down, each coefficient of the quotient
    /// and then of the remainder is a single dot product.
    fn square(&self, a: &[Residue], shift: usize) -> Vec<Residue> {
        let (d, ring) = (a.len(), a[0].ring());
        let doubled: Vec<_> = a[..d - 1].iter().map(|c| c + c).collect();
        let top = 2 * d - 2 + shift;
        // `found[i]` belongs to degree `top − i`.
        let mut found: Vec<Residue> = Vec::with_capacity(top + 1);
        let mut terms_of = |k: usize| {
            let sum = k.wrapping_sub(shift);
            let lower = if k < shift { 0..0 } else { sum.saturating_sub(d - 1)..sum / 2 + 1 };
            let products = lower.map(|i| {
                let factor = if 2 * i == sum { &a[i] } else { &doubled[i] };
                (factor, &a[sum - i])
            });
            let folded_from = (k + 1).max(d)..(k + d).min(top) + 1;
            let folds = folded_from.map(|j| (&found[top - j], &self.tail[k + d - j]));
            let coefficient = ring.dot(products.chain(folds));
            found.push(coefficient);
        };
        (0..=top).rev().for_each(&mut terms_of);
        found.into_iter().rev().take(d).collect()
    }
}

/// The root of `gcd(f, g)`, in each lane where that gcd is linear. `f` is monic, and `g` is shorter.
///
/// These are Bernstein and Yang's division steps on the reversed polynomials. Unlike Euclid's
/// algorithm they have the same shape when a remainder drops a degree, so no input is special.
pub(crate) fn common_root(f: &[Residue], g: &[Residue]) -> Residue {
    let ring = f[0].ring();
    let steps = f.len() + g.len() - 2;
    let mut deltas = Zeroizing::new([(f.len() - g.len()) as i64; MAX_LANES]);
    let mut f: Vec<_> = f.iter().rev().cloned().collect();
    let mut g: Vec<_> = g.iter().rev().cloned().collect();
    g.resize(f.len(), ring.zero());
    // After deg f + deg g steps, g is zero or about to be, and f is the gcd.
    for remaining in (0..steps).rev() {
        let positive = Mask::from_low_bits(deltas.map(|delta| delta.wrapping_neg() as u64 >> 63));
        let swap = positive & !g[0].is_zero();
        for (lane, delta) in deltas.iter_mut().enumerate() {
            let negate = swap.lane(lane) as i64;
            *delta = (*delta ^ negate).wrapping_sub(negate).wrapping_add(1);
        }
        // Only two coefficients of the result are needed, and each step uses up one.
        let needed = f.len().min(remaining + 2);
        let minus_g0 = -&g[0];
        let cancel = |i: usize| match i < f.len() {
            true => ring.dot([(&f[0], &g[i]), (&minus_g0, &f[i])]),
            false => ring.zero(),
        };
        let next_g = if remaining > 0 { (1..=needed).map(cancel).collect() } else { Vec::new() };
        f.truncate(needed);
        for (f, g) in f.iter_mut().zip(&g) {
            f.assign_where(swap, g);
        }
        g = next_g;
    }
    -&f[1] * &f[0].inverse()
}
