//! Polynomials over a [`Ring`](super::Ring), as slices of coefficients, lowest degree first.

use zeroize::Zeroizing;

use super::{MAX_LANES, Mask, Residue};
use crate::cancel::checkpoint;

/// The value at `x`, by Horner's rule.
pub(crate) fn evaluate(coefficients: &[Residue], x: &Residue) -> Residue {
    match coefficients.split_last() {
        Some((leading, lower)) => horner(leading.clone(), lower, x),
        None => x.ring().zero(),
    }
}

/// The value of a monic polynomial of positive degree, which takes one product less.
pub(crate) fn evaluate_monic(coefficients: &[Residue], x: &Residue) -> Residue {
    let second = coefficients.len() - 2;
    horner(x + &coefficients[second], &coefficients[..second], x)
}

/// `f(X + shift)`, by Horner's rule once for each coefficient.
pub(crate) fn translated(f: &[Residue], shift: &Residue) -> Vec<Residue> {
    let mut f = f.to_vec();
    for settled in 0..f.len() {
        checkpoint();
        for i in (settled..f.len() - 1).rev() {
            f[i] = &f[i + 1] * shift + &f[i];
        }
    }
    f
}

fn horner(top: Residue, lower: &[Residue], x: &Residue) -> Residue {
    lower.iter().rev().fold(top, |value, c| value * x + c)
}

/// The root of `gcd(f, g)`, in each lane where that gcd is linear. `f` is monic, and `g` is
/// shorter.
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
        checkpoint();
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
