//! Makes a key, saves and loads it, evaluates the map and inverts it.

use isotrap::rug::Integer;
use isotrap::{Params, PublicKey, SecretKey};

fn main() -> isotrap::Result<()> {
    let secret = SecretKey::random(&Params::new(3072, 5)?)?;
    let published = secret.public_key().to_pem();
    println!("{published}");

    // Anyone can evaluate, and only the holder of p and q can go back.
    let x = Integer::from(123_456_789);
    let y = PublicKey::from_pem(&published)?.evaluate(&x)?;
    let preimage = secret.invert(&y)?;
    println!("u({x}) = {y}\n\nThe preimage is {preimage}.");
    assert_eq!(preimage, x);
    Ok(())
}

#[test]
fn the_round_trip_closes() -> isotrap::Result<()> {
    main()
}
