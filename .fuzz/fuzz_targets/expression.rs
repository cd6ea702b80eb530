//! Reading ends quickly, and what was read prints as text that reads the same.

#![no_main]

use std::sync::LazyLock;

use isotrap::{Field, FieldDescription, parse_integer, parse_residue};

static FIELDS: LazyLock<[FieldDescription; 2]> =
    LazyLock::new(|| ["2^61-1", "7^3"].map(|q| q.parse().unwrap()));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let residue = parse_residue(text, &35.into());
    if let Ok(integer) = parse_integer(text) {
        assert_eq!(residue.as_ref(), Ok(&integer));
        assert_eq!(parse_integer(&integer.to_string()), Ok(integer));
    }
    for description in &*FIELDS {
        let field = description.field().unwrap();
        if let Ok(element) = field.parse_element(text) {
            assert_eq!(field.parse_element(&element.to_string()), Ok(element));
        }
        // A longer one could print past the limit on text.
        if let Some(f) = field.parse_polynomial(text).ok().filter(|f| f.degree() < Some(10_000)) {
            assert_eq!(field.parse_polynomial(&f.to_string()), Ok(f));
        }
        if let Ok(curve) = description.parse_curve(text) {
            let again = description.parse_curve(&format!("{:?}", curve.a_invariants())).unwrap();
            assert_eq!(again.a_invariants(), curve.a_invariants());
            assert!(curve.ambiguities().iter().all(|warning| !warning.to_string().is_empty()));
        }
    }
    // Setting up a large extension is slow, however it was written.
    if let Ok(description) = text.parse::<FieldDescription>()
        && description.order().significant_bits() <= 64
        && let Ok(field) = description.field()
    {
        assert_eq!(field.to_string().parse().as_ref(), Ok(field));
    }
    if let Ok(field) = Field::with_modulus(&343.into(), text) {
        let described = FIELDS[1].clone().with_modulus(text).unwrap();
        assert_eq!((described.field(), field.extension_degree()), (Ok(&field), 3));
    }
});
