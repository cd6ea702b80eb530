use rug::Integer;

use crate::algebra::random::random_index;
use crate::testing::{field, rng};
use crate::{Error, Field, parse_integer};

#[test]
fn integers_are_read_as_people_paste_them() {
    for (text, value) in [
        (" 97\t", 97),
        ("0x61", 97),
        ("0XfF", 255),
        ("007", 7),
        ("2**7 - 1", 127),
        ("2^7−1", 127),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("10 - 3 - 2", 5),
        ("(2^5+1)/3*2", 22),
        ("+-+3", -3),
    ] {
        assert_eq!(parse_integer(text), Ok(value.into()), "{text}");
    }
}

#[test]
fn faults_are_named_by_position() {
    for (text, at) in [
        ("", 1),
        ("1 2", 3),
        ("0x", 1),
        ("(1", 3),
        ("1.5", 2),
        ("−t", 2),
        ("7/2", 3),
        ("1/0", 3),
        ("2^-1", 3),
        ("1_0", 2),
    ] {
        let result = parse_integer(text);
        assert!(
            matches!(result, Err(Error::Syntax { position, .. }) if position == at),
            "{text}: {result:?}"
        );
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let deep = format!("{}1{}", "(".repeat(65), ")".repeat(65));
    assert_eq!(parse_integer(&deep[1..deep.len() - 1]), Ok(1.into()));
    let costly = "3^20000+".repeat(8000) + "0";
    let long = ["-".repeat(60_000) + "1", "2^".repeat(30_000) + "2", "1".repeat(70_000)];
    for text in ["2^2^99", "2^32768", "9^99999", "2^30000*2^30000", &deep, &costly]
        .into_iter()
        .chain(long.iter().map(String::as_str))
    {
        assert!(matches!(parse_integer(text), Err(Error::TooLarge(_))), "{text:.40}");
    }
    assert_eq!(parse_integer(&("1+".repeat(30_000) + "0")), Ok(30_000.into()));
    assert!(matches!(Field::with_modulus(&49.into(), "(t+1)^60000"), Err(Error::TooLarge(_))));
}

#[test]
fn fields_are_prime_powers() {
    for (text, p, k) in
        [("97", 97u64, 1), ("7^20", 7, 20), ("343", 7, 3), ("(2^61-1)^2", (1 << 61) - 1, 2)]
    {
        let field = field(text);
        assert_eq!((field.characteristic(), field.extension_degree()), (&Integer::from(p), k));
    }
    for text in ["0", "1", "-7", "-343", "91", "35^2", "561"] {
        assert_eq!(text.parse::<Field>(), Err(Error::NotAPrimePower), "{text}");
    }
    assert_eq!("2^8".parse::<Field>(), Err(Error::UnsupportedCharacteristic(2)));
    assert_eq!("3".parse::<Field>(), Err(Error::UnsupportedCharacteristic(3)));
    assert!(matches!("2^9689-1".parse::<Field>(), Err(Error::TooLarge(_))));
}

#[test]
fn a_modulus_is_checked() {
    let with = |modulus| Field::with_modulus(&49.into(), modulus);
    assert_eq!(with("3*t^2 + 3").unwrap().to_string(), "F_7[t]/(t^2 + 1)");
    assert_eq!(with("t^2 - 1"), Err(Error::ReducibleModulus));
    assert_eq!(with("(t + 1)^2"), Err(Error::ReducibleModulus));
    assert_eq!(with("7*t^2 + t"), Err(Error::ModulusDegree { expected: 2, found: 1 }));
}

#[test]
fn elements_read_back_what_they_print() {
    let square = Field::with_modulus(&49.into(), "t^2+1").unwrap();
    assert_eq!(square.parse_element("1/2 + 3*t^5").unwrap().to_string(), "3*t + 4");
    assert!(field("7").parse_element("t").is_err());
    for field in ["97", "5^7", "(2^61-1)^3"].map(field) {
        for seed in 0..50 {
            let element = field.random(&mut rng(seed));
            assert_eq!(field.parse_element(&element.to_string()), Ok(element));
        }
    }
}

/// Reading commutes with reduction modulo `p`, and no soup of tokens panics.
#[test]
fn random_expressions_agree_across_domains() {
    let tokens = ["1", "2", "39", "0x1f", "t", "+", "-", "*", "^", "**", "(", ")", " ", "é"];
    let (field, mut rng, mut readable) = (field("101"), rng(1), 0);
    for _ in 0..20_000 {
        let len = random_index(&mut rng, 9);
        let text: String = (0..len).map(|_| tokens[random_index(&mut rng, tokens.len())]).collect();
        let element = field.parse_element(&text);
        if let Ok(integer) = parse_integer(&text) {
            assert_eq!(element, Ok(field.element(integer)), "{text}");
            readable += 1;
        }
    }
    assert!(readable > 1000);
}
