//! What needs the inside of a key. The rest is tested through the public API, in `tests/`.

mod back_ends;
mod constant_time;
mod faults;
mod inverses;
mod stack;

use super::{Family, Params, SecretKey};
use crate::testing::rng;
pub(super) use constant_time::is_blinding_off;
pub(crate) use faults::faulty_keys;

pub(crate) fn key(bits: u32, degree: u32, family: Family) -> SecretKey {
    SecretKey::generate(&mut rng(1), &Params::insecure(bits, degree).unwrap().with_family(family))
        .unwrap()
}
