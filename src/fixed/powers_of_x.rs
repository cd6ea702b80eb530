//! Powers of `X` modulo a polynomial: the Frobenius map, on which root-finding rests.

use std::ops::Range;

use rug::Integer;

use super::{Backend, Natural, Residue, Ring, words::Words};

/// `X^exponent` modulo an odd number and the monic polynomial `f`, or `None` where Kronecker
/// substitution on GMP is faster.
pub(crate) fn power_of_x(
    modulus: &Integer,
    f: &[Integer],
    exponent: &Integer,
) -> Option<Vec<Integer>> {
    let fastest_up_to = match Backend::current() {
        Backend::Ifma => 160,
        Backend::Portable => 16,
    };
    (2..=fastest_up_to).contains(&(f.len() - 1)).then(|| {
        let ring = Ring::new(&[modulus]);
        let f: Vec<_> = f.iter().map(|c| ring.integers(&[c])).collect();
        let power = PowersOfX::modulo(&f).pow_public(exponent);
        power.iter().map(|c| c.to_natural(0).to_integer()).collect()
    })
}

/// For a monic `f` whose degree `d` is from 2 to 160.
///
/// Coefficients lie end to end in one buffer, so that each coefficient of a square is one dot
/// product of a run in rising order of degree and a run in falling order.
pub(crate) struct PowersOfX {
    ring: Ring,
    degree: usize,
    /// Words in a coefficient.
    width: usize,
    /// `X^d mod f`, rising.
    tail: Words,
}

impl PowersOfX {
    pub fn modulo(f: &[Residue]) -> Self {
        let (degree, width) = (f.len() - 1, f[0].words.len());
        let mut tail = Words::zeroed(degree * width);
        for (words, coefficient) in tail.chunks_mut(width).zip(f) {
            words.copy_from_slice(&(-coefficient).words);
        }
        Self { ring: f[0].ring.clone(), degree, width, tail }
    }

    /// For a public exponent.
    pub fn pow_public(&self, exponent: &Integer) -> Vec<Residue> {
        let bits = (0..exponent.significant_bits()).rev();
        self.residues(
            &bits.fold(self.one(), |power, bit| self.square(&power, exponent.get_bit(bit).into())),
        )
    }

    /// For a secret exponent of at most `bits` bits in each lane.
    pub fn pow_secret(&self, exponents: &[Natural], bits: u32) -> Vec<Residue> {
        let backend = &self.ring.0.backend;
        let mut times_x = Words::zeroed(self.width);
        self.residues(&(0..bits).rev().fold(self.one(), |power, bit| {
            let (mut square, mask) = (self.square(&power, 0), Natural::bits_at(exponents, bit));
            let leading = Words::copy_of(&square[..self.width]);
            for i in 0..self.degree {
                backend.dot(&mut times_x, &[(&leading, &self.tail[self.at(self.degree - 1 - i)])]);
                if let Some(lower) = square.get(self.at(i + 1)) {
                    backend.add(&mut times_x, lower);
                }
                backend.assign_where(mask, &mut square[self.at(i)], &times_x);
            }
            square
        }))
    }

    /// `a²·X^shift mod f` for `shift ≤ 1`, both falling. Long division finds the quotient and
    /// then the remainder, from the top down, and each coefficient takes one reduction.
    fn square(&self, falling: &[u64], shift: usize) -> Words {
        let (backend, d) = (&self.ring.0.backend, self.degree);
        let mut twice_rising = Words::zeroed(falling.len());
        for (twice, c) in twice_rising.chunks_mut(self.width).zip(falling.rchunks(self.width)) {
            twice.copy_from_slice(c);
            backend.add(twice, c);
        }
        let top = 2 * d - 2 + shift;
        let (mut found, quotient_len) = (Words::zeroed((top + 1) * self.width), top + 1 - d);
        for (i, k) in (0..=top).rev().enumerate() {
            let (known, rest) = found.split_at_mut(i * self.width);
            // Quotient coefficient j has degree top − j, and reaches degree k through the tail.
            let reaching = top.saturating_sub(k + d)..i.min(quotient_len);
            let tail = k + d + reaching.start - top..k + d + reaching.end - top;
            let mut terms = [(&known[self.run(reaching)], &self.tail[self.run(tail)]); 3];
            let mut count = 1;
            if let Some(sum) = k.checked_sub(shift) {
                // Twice aⱼ·a_(sum−j) for j below the middle, and the middle one squared.
                let lower = sum.saturating_sub(d - 1)..sum.div_ceil(2);
                let upper = d - 1 + lower.start - sum..d - 1 + lower.end - sum;
                let middle = &falling[self.at(d - 1 - sum / 2)];
                terms[1] = (&twice_rising[self.run(lower)], &falling[self.run(upper)]);
                terms[2] = (middle, middle);
                count = 3 - sum % 2;
            }
            backend.dot(&mut rest[..self.width], &terms[..count]);
        }
        Words::copy_of(&found[quotient_len * self.width..])
    }

    fn one(&self) -> Words {
        let mut falling = Words::zeroed(self.degree * self.width);
        falling[self.at(self.degree - 1)].copy_from_slice(&self.ring.one().words);
        falling
    }

    fn residues(&self, falling: &[u64]) -> Vec<Residue> {
        falling.rchunks(self.width).map(|words| self.ring.wrap(Words::copy_of(words))).collect()
    }

    fn run(&self, coefficients: Range<usize>) -> Range<usize> {
        coefficients.start * self.width..coefficients.end * self.width
    }

    fn at(&self, coefficient: usize) -> Range<usize> {
        self.run(coefficient..coefficient + 1)
    }
}
