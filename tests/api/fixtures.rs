//! Files in format version 1. They must open and give these answers in every release, so they are
//! never edited or made again. Their secret keys are public, and for tests alone.

use isotrap::rug::Integer;
use isotrap::signature::{Signer, Verifier};
use isotrap::{Error, Family, Key, Params, PublicKey, SecretKey, Signature};

use crate::rng;

const FIXTURES: [(Family, u32, u32); 2] = [(Family::Radical, 2048, 5), (Family::General, 2049, 7)];

fn read(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/v1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn version_1_files_open_and_give_the_same_answers() {
    for (family, bits, degree) in FIXTURES {
        let file = |extension| read(&format!("{family}.{extension}"));
        let text = |extension| String::from_utf8(file(extension)).unwrap();
        let (secret, public) = (
            SecretKey::from_pem(&text("key")).unwrap(),
            PublicKey::from_pem(&text("key.pub")).unwrap(),
        );
        assert_eq!(
            (secret.family(), public.bits(), public.degree(), secret.check()),
            (family, bits, degree, Ok(()))
        );
        assert_eq!(
            (&*secret.to_pem(), secret.public_key().to_pem()),
            (&text("key"), text("key.pub"))
        );

        let (message, signature) =
            (read("message.txt"), Signature::try_from(&file("sig")[..]).unwrap());
        assert!(public.verify(&message, &signature).is_ok());
        assert_eq!(secret.sign(&message), signature);
        assert_eq!(*secret.decrypt(&file("enc")).unwrap(), message);
        assert_eq!(secret.decapsulate(&file("kem")).unwrap().as_bytes()[..], file("shared"));

        let image_of_42: Integer = text("image").parse().unwrap();
        assert_eq!(
            (public.evaluate(&42.into()), secret.invert(&image_of_42)),
            (Ok(image_of_42), Ok(42.into()))
        );
    }
}

/// `.ci/run` runs this on both back ends.
#[test]
fn a_seed_gives_the_same_key_on_every_machine() {
    for (family, bits, degree) in FIXTURES {
        let secret = SecretKey::generate(
            &mut rng(1),
            &Params::new(bits, degree).unwrap().with_family(family),
        );
        assert_eq!(secret.unwrap().to_pem().as_bytes(), read(&format!("{family}.key")));
    }
}

#[test]
fn an_unknown_version_is_refused_by_name() {
    let secret = SecretKey::try_from(Key::decode(&read("radical.key")).unwrap()).unwrap();
    let version_2 = |bytes: &[u8]| [&bytes[..8], &[2], &bytes[9..]].concat();
    for error in [
        Key::decode(&version_2(&secret.to_bytes())).err(),
        Key::decode(&version_2(&secret.public_key().to_bytes())).err(),
        Signature::try_from(&version_2(&read("radical.sig"))[..]).err(),
        secret.decapsulate(&version_2(&read("radical.kem"))).err(),
        secret.decrypt(&version_2(&read("radical.enc"))).err(),
    ] {
        assert!(matches!(error, Some(Error::UnknownVersion { version: 2, .. })));
        assert!(error.unwrap().to_string().contains("format version 2"));
    }
}
