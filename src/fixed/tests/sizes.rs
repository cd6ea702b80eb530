//! The other tests reach all the code that is compiled for one size.

use std::collections::BTreeSet;

use super::{most_limbs, ones, sizes};
use crate::fixed::backend::REGISTER_COUNTS;
use crate::fixed::{Backend, Engine, Natural};

fn arithmetic(engine: Engine, bits: u32, lanes: usize) -> (Engine, usize) {
    let backend = engine.montgomery(&vec![Natural::from_integer(&ones(bits), 0); lanes]);
    (backend.engine(), backend.width())
}

#[test]
fn every_register_count_of_ifma_is_tested_in_every_number_of_lanes() {
    for lanes in [1, 2, 4] {
        let tested = sizes(Engine::IfmaModel, lanes).into_iter();
        let counts: BTreeSet<_> =
            tested.map(|bits| arithmetic(Engine::IfmaModel, bits, lanes).1 / 8).collect();
        assert_eq!(Vec::from_iter(counts), REGISTER_COUNTS, "in {lanes} lanes");
    }
}

#[test]
fn moduli_that_are_too_wide_go_to_the_next_back_end() {
    let (avx2, portable) = (Engine::Native(Backend::Avx2), Engine::Native(Backend::Portable));
    for engine in [avx2, Engine::IfmaModel] {
        let bits = 64 * most_limbs(engine, 4) as u32;
        assert!(bits >= 4096, "the ladder of a key of 8192 bits");
        assert_eq!(arithmetic(engine, bits, 4).0, engine);
        assert_eq!(arithmetic(engine, bits + 1, 4).0, portable);
    }
}
