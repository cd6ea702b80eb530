//! Both back ends against `rug`. Without IFMA, the portable one runs twice.

use rug::{Integer, ops::RemRounding};

use super::polynomial::{evaluate, evaluate_monic};
use super::*;
use crate::testing::{random_bits, rng};

/// Every register count of the vector code, at 1, 2 and 4 lanes, and sizes past it.
const SIZES: [u32; 19] = [
    7, 64, 127, 200, 255, 320, 512, 640, 1024, 1025, 1536, 1792, 2048, 2560, 3072, 4096, 4200,
    8192, 16384,
];

/// Moduli and operands whose digits are all ones or all zeros, and random ones.
fn moduli(bits: u32) -> [Integer; 4] {
    let top = Integer::from(1) << (bits - 1);
    let random = |seed| random_bits(&mut rng(seed), bits) | &top | 1u8;
    [(top.clone() << 1u32) - 1u8, random(1), top.clone() + 1u8, random(2) >> (bits / 2) | 3u8]
}

fn operands(m: &Integer) -> Vec<Integer> {
    let bits = m.significant_bits();
    let ones = |bits: u32| (Integer::from(1) << bits) - 1u8;
    let mut values = vec![0.into(), 1.into(), m.clone() - 1u8, m.clone() - 2u8, m.clone() >> 1u32];
    values.extend([ones(bits - 1), ones(bits / 52 * 52), ones(bits / 2) + 1u8]);
    values.push(random_bits(&mut rng(bits.into()), bits));
    // The same patterns once they are in Montgomery form, for each back end's R.
    let limb_bits = bits.next_multiple_of(64);
    for r_bits in [limb_bits, (limb_bits + 8).next_multiple_of(52)] {
        let inverse = (Integer::from(1) << r_bits).invert(m).unwrap();
        values.extend([1, 2, 5].map(|i| values[i].clone() * &inverse));
    }
    values.into_iter().map(|value| value % m).collect()
}

fn for_each_ring(sizes: &[u32], test: impl Fn(&Ring, &[Integer])) {
    for backend in [Backend::Portable, Backend::Ifma] {
        for &bits in sizes {
            let all = moduli(bits);
            for lanes in [0..1, 1..2, 2..3, 0..2, 2..4, 0..4] {
                let moduli = &all[lanes];
                test(&Ring::on(backend, &Vec::from_iter(moduli), |n| n), moduli);
            }
        }
    }
}

/// Operands as integers for each lane, and as a residue.
fn samples(ring: &Ring, moduli: &[Integer]) -> Vec<(Vec<Integer>, Residue)> {
    let lanes: Vec<_> = moduli.iter().map(operands).collect();
    let sample = |i: usize| {
        let values: Vec<_> = lanes.iter().map(|lane| lane[i].clone()).collect();
        let residue = ring.integers(&Vec::from_iter(&values));
        (values, residue)
    };
    (0..lanes[0].len()).map(sample).collect()
}

#[track_caller]
fn assert_lanes(actual: &Residue, moduli: &[Integer], expected: impl Fn(usize) -> Integer) {
    let expected: Vec<_> = (0..moduli.len()).map(|i| expected(i).rem_euc(&moduli[i])).collect();
    let values: Vec<_> = actual.to_naturals().iter().map(Natural::to_integer).collect();
    assert_eq!(values, expected, "modulo {moduli:?}");
    let canonical = actual.ring().integers(&Vec::from_iter(&expected));
    assert!(actual.equals(&canonical).declassify(moduli.len()), "not fully reduced");
}

#[test]
fn sums_and_products_agree_with_rug() {
    for_each_ring(&SIZES, |ring, moduli| {
        let samples = samples(ring, moduli);
        let stride = if ring.limbs() > 32 { 7 } else { 1 };
        for (i, (a, x)) in samples.iter().enumerate() {
            assert_lanes(&x.square(), moduli, |l| a[l].clone().square());
            for (b, y) in samples.iter().skip(i % stride).step_by(stride) {
                assert_lanes(&(x + y), moduli, |l| a[l].clone() + &b[l]);
                assert_lanes(&(x - y), moduli, |l| a[l].clone() - &b[l]);
                assert_lanes(&(x * y), moduli, |l| a[l].clone() * &b[l]);
            }
        }
    });
}

#[test]
fn long_dot_products_do_not_overflow() {
    for_each_ring(&[64, 200, 1024, 4096], |ring, moduli| {
        for (a, x) in samples(ring, moduli).iter().skip(9) {
            let sum = ring.dot(std::iter::repeat_n((x, x), 256));
            assert_lanes(&sum, moduli, |l| a[l].clone().square() * 256);
        }
    });
}

#[test]
fn wide_numbers_are_reduced() {
    for_each_ring(&[7, 64, 1024, 1025], |ring, moduli| {
        for bits in [0, 1, 64, 128 * ring.limbs() + 1, 256 * ring.limbs()] {
            let ones = (Integer::from(1) << bits) - 1u8;
            assert_lanes(&ring.reduce(&Natural::from_integer(&ones, 0)), moduli, |_| ones.clone());
        }
    });
}

#[test]
fn inverses_agree_with_rug() {
    for_each_ring(&SIZES[..16], |ring, moduli| {
        for (a, x) in samples(ring, moduli) {
            for (lane, inverse) in x.inverse().to_naturals().iter().enumerate() {
                if let Ok(expected) = a[lane].clone().invert(&moduli[lane]) {
                    assert_eq!(inverse.to_integer(), expected, "modulo {}", moduli[lane]);
                }
            }
        }
    });
}

#[test]
fn masks_act_on_their_own_lanes() {
    for_each_ring(&[64, 1024], |ring, moduli| {
        for pattern in 0..16u64 {
            let bit = |lane: usize| pattern >> lane & 1;
            let mask = Mask::from_low_bits((0..4).map(bit));
            let chosen = Residue::select(mask, &ring.one(), &ring.zero());
            assert_lanes(&chosen, moduli, |lane| bit(lane).into());
            assert!((chosen.is_zero() ^ mask).declassify(moduli.len()));
        }
    });
}

#[test]
fn powers_agree_with_rug() {
    for_each_ring(&[64, 255], |ring, moduli| {
        let exponents: Vec<_> = moduli.iter().map(|m| Natural::from_integer(m, 1)).collect();
        let power =
            |base: u32, e: &Integer, l: usize| Integer::from(base).pow_mod(e, &moduli[l]).unwrap();
        let two_to_the_modulus = Residue::power_of_two(ring, &exponents, 256);
        assert_lanes(&two_to_the_modulus, moduli, |l| power(2, &moduli[l], l));
        let seven = ring.integers(&[&7.into()]);
        assert_lanes(&seven.pow_public(109), moduli, |l| power(7, &109.into(), l));

        // Modulo (X − 2)(X − 3)(X − 5), a power of X has the powers of those roots as values.
        let constant = |c: u32| ring.integers(&[&c.into()]);
        let f = [-&constant(30), constant(31), -&constant(10), ring.one()];
        let powers = PowersOfX::modulo(&f);
        let (secret, public) = (powers.pow_secret(&exponents, 256), powers.pow_public(&moduli[0]));
        for root in [2, 3, 5] {
            assert_lanes(&evaluate_monic(&f, &constant(root)), moduli, |_| 0.into());
            assert_lanes(&evaluate(&secret, &constant(root)), moduli, |l| {
                power(root, &moduli[l], l)
            });
            assert_lanes(&evaluate(&public, &constant(root)), moduli, |l| {
                power(root, &moduli[0], l)
            });
        }
    });
}

#[test]
fn ladder_agrees_with_the_recurrence() {
    for backend in [Backend::Portable, Backend::Ifma] {
        for (bits, [i, j]) in SIZES[..17].iter().flat_map(|&bits| [(bits, [0, 1]), (bits, [2, 3])])
        {
            let all = moduli(bits);
            let (moduli, exponents) = ([all[i].clone(), all[j].clone()], [77usize, 26]);
            let [p, q] = &moduli;
            let ring = Ring::on(backend, &[p, q], |n| n);
            let wide = Ring::on(backend, &[p, q, p, q], |n| n);
            let ladder = LucasLadder::in_ring(wide, exponents.map(Integer::from).each_ref(), 8);
            for (tau, residue) in samples(&ring, &moduli) {
                let term = |lane: usize, k| {
                    let next = |(a, b): (Integer, Integer), _| {
                        (b.clone(), (b * &tau[lane] - a) % &moduli[lane])
                    };
                    (0..k).fold((2.into(), tau[lane].clone()), next).0
                };
                for (offset, value) in ladder.run(&residue).iter().enumerate() {
                    assert_lanes(value, &moduli, |lane| term(lane, exponents[lane] + offset));
                }
            }
        }
    }
}

#[test]
fn bytes_keep_their_leading_zeros() {
    let bytes = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    let number = Natural::from_be_bytes(&bytes);
    assert_eq!(number.to_integer(), 0x01_0203_0405_0607_0809_u128);
    let mut written = [0xff; 11];
    number.write_be_bytes(&mut written);
    assert_eq!(written, bytes);
}
