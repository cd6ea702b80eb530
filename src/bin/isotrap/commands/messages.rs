//! `sign`, `verify`, `encrypt` and `decrypt`.

use std::io::{self, BufReader, IsTerminal};

use isotrap::limits::{MAX_KEY_FILE_BYTES, MAX_PLAINTEXT_BYTES};
use isotrap::{MessageDigest, Signature};

use crate::args::{Crypt, Sign, Verify};
use crate::failure::{About, Failure, Outcome};
use crate::input::{self, Input};
use crate::output::{self, Access};
use crate::terminal;

const TOO_LARGE: &str = "the message is past the limit of 1 GiB";

pub fn sign(args: &Sign) -> Outcome {
    let key = input::secret_key(&args.key)?;
    let message = Input::open(args.file.as_deref())?;
    message.require_apart_from(Some(&args.out))?;
    let signature = key.sign_digest(&digest(message)?)?;
    output::save(Some(&args.out), signature.as_bytes(), Access::AsUmaskAllows)
}

pub fn verify(args: &Verify) -> Outcome {
    let key = input::key(&args.key)?;
    let mut source = Input::open(Some(&args.signature))?;
    let message = Input::open(args.file.as_deref())?;
    let bytes =
        source.read_all(MAX_KEY_FILE_BYTES, 0, "the signature is past the limit of 1 MiB")?;
    let signature = Signature::try_from(&bytes.0[..]).about(source.name)?;
    key.public_key().verify_digest(&digest(message)?, &signature)?;
    terminal::note("the signature is good");
    Ok(())
}

fn digest(Input { file, name }: Input) -> Outcome<MessageDigest> {
    let mut digest = MessageDigest::new();
    io::copy(&mut BufReader::with_capacity(1 << 16, file), &mut digest).about(name)?;
    Ok(digest)
}

pub fn encrypt(args: &Crypt) -> Outcome {
    let key = input::key(&args.key)?;
    if args.out.is_none() && io::stdout().is_terminal() {
        return Err(Failure::bad(
            "a ciphertext is binary; use --out FILE, or --out - to print it all the same",
        ));
    }
    let (key, mut source) = (key.public_key(), Input::open(args.file.as_deref())?);
    source.require_apart_from(args.out.as_deref())?;
    let mut buffer = source.read_all(MAX_PLAINTEXT_BYTES, key.ciphertext_overhead(), TOO_LARGE)?;
    key.encrypt_in_place(&mut input::system_rng()?, &mut buffer.0)?;
    output::save(args.out.as_deref(), &buffer.0, Access::AsUmaskAllows)
}

pub fn decrypt(args: &Crypt) -> Outcome {
    let (key, mut source) = (input::secret_key(&args.key)?, Input::open(args.file.as_deref())?);
    let mut buffer = source.read_all(
        MAX_PLAINTEXT_BYTES + key.public_key().ciphertext_overhead(),
        0,
        TOO_LARGE,
    )?;
    key.decrypt_in_place(&mut buffer.0).about(source.name)?;
    output::save(args.out.as_deref(), &buffer.0, Access::Owner)
}
