//! Reading ends quickly, and what was read prints as text that reads the same.

#![no_main]

use std::sync::LazyLock;

use isotrap::{Field, parse_integer};

static FIELDS: LazyLock<[Field; 2]> =
    LazyLock::new(|| ["2^61-1", "7^3"].map(|q| q.parse().unwrap()));

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(integer) = parse_integer(text) {
        assert_eq!(parse_integer(&integer.to_string()), Ok(integer));
    }
    for field in &*FIELDS {
        if let Ok(element) = field.parse_element(text) {
            assert_eq!(field.parse_element(&element.to_string()), Ok(element));
        }
    }
    if let Ok(field) = Field::with_modulus(&343.into(), text) {
        assert_eq!(field.extension_degree(), 3);
    }
});
