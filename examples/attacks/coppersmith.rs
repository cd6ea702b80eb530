//! Fact 6. The input `x` of `y = u(x)` is a root of `f = r − y·s` modulo `N`, which is monic of
//! degree `ℓ`. If `x` is short, lattice reduction finds a multiple of `f` that vanishes at `x` over
//! the integers.
//!
//! Under a 2048-bit key, the small lattices here recover inputs of up to 256, 128 and 64 bits at
//! degrees 5, 7 and 13. Larger ones come close to `2048/ℓ` bits.

use isotrap::rug::{Integer, ops::Pow};
use isotrap::{Field, PublicKey, Result, Zmod};

use crate::{claim, lattice, random_bits, residues};

/// Several times what the reduction takes, so that a lattice that is too small ends in a failure.
const MAX_ROUNDS: usize = 200;

pub fn show(public: &PublicKey, bits: u32, dimension: usize) -> Result<()> {
    let mut secret = random_bits(bits);
    secret.set_bit(bits - 1, true);
    let found = short_preimage(public, &public.evaluate(&secret)?, bits, dimension)?;
    claim(6, found == Some(secret), &format!("u(x) gives an x of {bits} bits"));
    Ok(())
}

/// The preimage of `y`, if it is below `X = 2^bits`.
fn short_preimage(
    public: &PublicKey,
    y: &Integer,
    bits: u32,
    dimension: usize,
) -> Result<Option<Integer>> {
    let (n, degree) = (public.modulus(), public.degree() as usize);
    let m = (dimension - 1) / degree;
    let ring = Zmod::new(&n.clone().pow(m as u32))?;
    let f = ring.polynomial(public.numerator())
        - ring.element(y) * ring.polynomial(public.denominator());

    // Each `xⁱ·fʲ·Nᵐ⁻ʲ` vanishes at the input modulo `Nᵐ`. A row holds its coefficients at `X·x`.
    let row = |k: usize| {
        let (i, j) = (k % degree, k / degree);
        let mut row = residues(&(ring.x().pow(i as u64)? * f.pow(j as u64)?));
        row.resize(dimension, Integer::new());
        let multiple = n.clone().pow((m - j) as u32);
        Ok((0..).zip(row).map(|(power, c)| (c * &multiple) << (power * bits)).collect())
    };
    let basis = (0..dimension).map(row).collect::<Result<Vec<_>>>()?;

    // Howgrave-Graham: such a polynomial vanishes over the integers if its values stay below `Nᵐ`.
    let is_short =
        |row: &Vec<Integer>| row.iter().map(|c| c.clone().abs()).sum::<Integer>() < *ring.modulus();
    let bases = lattice::shorter_bases(basis);
    let Some(short) = bases.take(MAX_ROUNDS).flatten().find(is_short) else { return Ok(None) };

    // Its roots modulo any prime above `X` include the input.
    let field = Field::new(&(Integer::from(1) << bits).next_prime())?;
    let g = field.polynomial((0..).zip(short).map(|(power, c): (u32, _)| c >> (power * bits)));
    let mut candidates = g.roots()?.into_iter().flat_map(|root| root.coordinates());
    Ok(candidates.find(|x| public.evaluate(x).as_ref() == Ok(y)))
}
