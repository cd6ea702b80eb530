use std::sync::Arc;

use rug::Integer;

use super::key;
use crate::Error;
use crate::fixed::{Natural, Residue, wipe};
use crate::trapdoor::inverse::Inverter;
use crate::trapdoor::{Family, SecretKey};

/// Keys with one value wrong modulo `p` alone: before the radical, in the equation, and in the CRT.
pub(crate) fn faulty_keys() -> Vec<SecretKey> {
    type Site = fn(&mut Inverter) -> &mut Residue;
    let sites: [(Family, Site); 4] = [
        (Family::Radical, |inverter| &mut inverter.closed_form.as_mut().unwrap().w[0]),
        (Family::Radical, |inverter| &mut inverter.r[1]),
        (Family::Radical, |inverter| &mut inverter.q_inverse),
        (Family::General, |inverter| &mut inverter.r[0]),
    ];
    let damage = |(family, site): (Family, Site)| {
        let mut key = key(2048, 5, family);
        let value = site(&mut Arc::get_mut(&mut key.0).unwrap().inverter);
        *value = value.ring().integers(&[&1.into(), &0.into()]) + value;
        key
    };
    sites.map(damage).into()
}

#[test]
fn a_fault_in_one_half_releases_nothing() {
    for key in faulty_keys() {
        let (public, y) = (key.public_key(), Integer::from(1234));
        assert_eq!(key.invert(&y), Err(Error::Fault));
        assert_eq!(key.invert_bytes(&vec![1; public.size()]), Err(Error::Fault));
        assert!(key.check().is_err());

        // The control: what was withheld factors N.
        let withheld = wipe::guard(|guard| {
            key.0.inverter.unchecked_preimage(&Natural::from_integer(&y, 1), guard)
        })
        .to_integer();
        assert_eq!(
            (public.evaluate(&withheld).unwrap() - y).gcd(public.modulus()),
            *key.primes()[1]
        );
    }
}
