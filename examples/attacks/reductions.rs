//! Facts 7 and 8. The reduction has only `N`, and the primes only play the inverter that it
//! assumes.

use isotrap::rug::Integer;
use isotrap::{PublicKey, Result, SecretKey};

use crate::modular::Poly;
use crate::{claim, random};

const CHALLENGES: usize = 10;

/// The radical key of degree 5 with Tate's parameter `b = c = β`. All of it is polynomial in `β`,
/// so no root is taken.
struct TateKey {
    public: PublicKey,
    t: Poly,
    /// The `Z` of `D₅(Z/h, t − u) = w(u)`.
    z: Poly,
}

impl TateKey {
    fn new(n: &Integer, beta: &Poly) -> Result<Self> {
        let of_beta = |coefficients: &[i32], denominator: i32| {
            Poly::new(n, coefficients.iter().copied()).at(beta) / beta.constant(denominator)
        };
        let x = beta.x();
        let a = of_beta(&[-1, 228, -494, -228, -1], 48);
        let b = of_beta(&[1, 522, -10005, 0, -10005, -522, 1], 864);
        let h = x.pow(2) + of_beta(&[5, 0, 5], 6) * &x + of_beta(&[89, -792, -4034, 792, 89], 720);
        let z = of_beta(&[-3, 1], 1) * x.pow(2)
            + of_beta(&[-3, 143, 39, -1], 6) * &x
            + of_beta(&[9, 649, -2982, 6446, -363, 1], 144);
        let public =
            PublicKey::from_components(n, &a.coefficient(0), &b.coefficient(0), &h.coefficients)?;
        Ok(Self { public, t: of_beta(&[25, -150, 25], 12), z })
    }

    /// `Z(x)/h(x)` for the preimage `x` of `t − m`, which only the inverter can find.
    fn dickson_root(&self, m: &Poly, [p, q]: [&Integer; 2]) -> Result<Poly> {
        let inverter = SecretKey::from_components(&self.public, p, q)?;
        let x = m.constant(inverter.invert(&(&self.t - m).coefficient(0))?);
        Ok(self.z.at(&x) / Poly::new(self.public.modulus(), self.public.kernel()).at(&x))
    }
}

/// The key lends its primes, which are `±2` modulo 5.
pub fn show(key: &SecretKey) -> Result<()> {
    let (n, primes @ [p, q]) = (key.public_key().modulus(), key.primes());
    let made_from_n = TateKey::new(n, &random(n))?.public;
    let is_permutation = SecretKey::from_components(&made_from_n, p, q)?.check().is_ok();
    claim(7, is_permutation, "a key can be made from N alone, so it says nothing more of p and q");

    for _ in 1..CHALLENGES {
        assert!(solves_dickson_challenge(n, primes)?);
    }
    claim(
        8,
        solves_dickson_challenge(n, primes)?,
        "an inverter solves D5(z, m) = W, the problem of LUC",
    );
    claim(8, takes_fifth_root(n, primes)?, "and it breaks RSA with e = 5");
    Ok(())
}

/// `m` fixes the input, and `W` is then linear in `β`.
fn solves_dickson_challenge(n: &Integer, primes: [&Integer; 2]) -> Result<bool> {
    let (m, w) = (random(n), random(n));
    let c = |value: i32| m.constant(value);
    let x = &m / c(-25);
    let beta = (&w / c(3125) + c(3) * x.pow(2) + &x) / (&x + c(1)).pow(2);
    let z = TateKey::new(n, &beta)?.dickson_root(&m, primes)?;
    Ok(z.pow(5) - c(5) * &m * z.pow(3) + c(5) * m.pow(2) * &z == w)
}

/// Chooses a curve with a point `(x, y)` at which Miller's function is the masked challenge. Its
/// fifth root `g` then satisfies `g² − zg + m = 0`.
fn takes_fifth_root(n: &Integer, primes: [&Integer; 2]) -> Result<bool> {
    let (root, mask, x) = (random(n), random(n), random(n));
    let (challenge, c) = (root.pow(5), |value: i32| x.constant(value));
    let y = (&challenge * mask.pow(5) + x.pow(2)) / (&x + c(1));
    let beta = (y.pow(2) + &x * &y - x.pow(3)) / (&x * &y + &y - x.pow(2));

    let (m, g, scale) = (c(-25) * &x, x.x(), c(5) * mask);
    let z = TateKey::new(n, &beta)?.dickson_root(&m, primes)?;
    Ok((g.pow(5) - challenge * scale.pow(5)).common_root(&(g.pow(2) - z * &g + m)) / scale == root)
}
