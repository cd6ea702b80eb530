use serde_json::json;

use crate::Folder;

fn function(flags: &str) -> crate::Run {
    Folder::new().run(&format!("function {flags}"))
}

#[test]
fn the_papers_curve_as_json() {
    let list = function("--field 97 --degree 13 --curve 25,58 --format json").json();
    let strings = |numbers: &str| json!(numbers.split(' ').collect::<Vec<_>>());
    let expected = json!({
        "p": "97", "extension_degree": 1, "modulus": null, "degree": 13,
        "curve": ["25", "58"], "codomain": ["47", "20"],
        "kernel": strings("31 11 88 73 17 36 1"),
        "numerator": strings("53 48 49 17 66 4 94 91 15 2 72 84 72 1"),
        "denominator": list[0]["denominator"], "kernel_factor_degree": 6,
    });
    assert_eq!((&list[0], list.as_array().unwrap().len()), (&expected, 2));
    assert_eq!([&list[0]["denominator"][0], &list[0]["denominator"][12]], ["88", "1"]);
}

#[test]
fn a_curve_may_be_written_in_many_ways() {
    let of = |curve| function(&format!("--field 97 --degree 13 --curve {curve}"));
    let expected = of("25,58").text();
    // The last is the curve after x → x + 1 and y → y + x.
    for curve in ["-72,0x3a", "[25,58]", "(25,58)", "(25),(116/2)", "0,0,0,25,58", "[2,2,0,28,84]"]
    {
        let run = of(curve);
        assert_eq!(run.stderr.contains("short form"), curve.matches(',').count() == 4);
        assert_eq!(run.text(), expected, "{curve}");
    }
}

#[test]
fn a_seed_repeats_a_run_and_the_modulus_is_printed() {
    let with = |seed| {
        function(&format!("--field 7^3 --degree 5 --count 3 --format json --seed {seed}")).json()
    };
    assert!(with(1) == with(1) && with(1) != with(2) && with(1)[0] != with(1)[2]);
    assert_eq!(with(1)[0]["modulus"], "t^3 + 2");
}

#[test]
fn having_no_function_is_an_answer() {
    function("--field 7 --degree 41 --format json").fails(1, "no isogeny of degree 41");
    assert_eq!(function("--field 127 --degree 13 --curve 25,58").text(), "");
    assert_eq!(function("--field 127 --degree 13 --curve 25,58 --format json").json(), json!([]));
}

#[test]
fn bad_input_is_named() {
    let nested = format!("--field {}7{} --degree 5", "(".repeat(100), ")".repeat(100));
    for (flags, words) in [
        ("--field 91 --degree 5", "prime or a power"),
        ("--field 2^8 --degree 5", "characteristic 2"),
        ("--field 27 --degree 5", "characteristic 3"),
        ("--field 49 --degree 7", "characteristic"),
        ("--field 97 --degree 3", "prime from 5 to 127"),
        ("--field 97 --degree 257", "prime from 5 to 127"),
        ("--field 49 --degree 5 --modulus x^2+1", "variable is t"),
        ("--field 5^3500 --degree 15", "prime from 5 to 127"),
        ("--field 5^3500 --degree 5", "characteristic"),
        ("--field 2^2^99 --degree 5", "limit"),
        ("--field 2^9689-1 --degree 5", "8192 bits"),
        (&nested, "nested"),
        ("--field 49 --degree 5 --modulus t^2-1", "reducible"),
        ("--field 49 --degree 5 --modulus t^3+2", "degree 2, not 3"),
        ("--field 97 --degree 5 --curve 0,0", "singular"),
        ("--field 97 --degree 5 --curve 1,t", "coefficient 2"),
        ("--field 49 --degree 5 --curve 3t,1", "coefficient 1"),
        ("--field 97 --degree 5 --curve 1,2,3", "not 3 values"),
    ] {
        function(flags).fails(2, words);
    }
}
