//! `keygen` and `check`.

use std::path::{Path, PathBuf};

use isotrap::{Error, Family, Key, Params, SecretKey};

use crate::failure::{About, Failure, Outcome};
use crate::output::{self, Access, Staged};
use crate::terminal::{self, Spinner};
use crate::{args, input};

const SECRET_IS_SOUND: &str = "ok: the key is a permutation, and inverts\n";
const PUBLIC_IS_SOUND: &str =
    "ok: the key is an isogeny; only its factors could show that it is a permutation\n";

pub fn generate(args: &args::Keygen) -> Outcome {
    let params = Params::new(args.bits, args.degree)?.with_family(match args.family {
        args::Family::Radical => Family::Radical,
        args::Family::General => Family::General,
    });
    let mut public_path = args.out.clone().into_os_string();
    public_path.push(".pub");
    let public_path = PathBuf::from(public_path);
    for path in [&args.out, &public_path] {
        require_free(path, args.force)?;
    }
    if public_path.is_file() && same_file::is_same_file(&args.out, &public_path).unwrap_or(false) {
        return Err(Failure::bad("this is a link to the secret key")).about(public_path.display());
    }

    let key = with_progress(&params)?;
    // Both are on the disk before either takes its name, so a full disk leaves an old pair whole.
    let secret = Staged::new(&args.out, key.to_pem().as_bytes(), Access::Owner)?;
    let public =
        Staged::new(&public_path, key.public_key().to_pem().as_bytes(), Access::AsUmaskAllows)?;
    secret.commit(args.force)?;
    public.commit(args.force)?;
    terminal::note(format_args!("wrote {} and {}", args.out.display(), public_path.display()));
    Ok(())
}

/// Fails before the work, and not after it, if the file cannot be written.
fn require_free(path: &Path, force: bool) -> Outcome {
    let fault = if path == "-" || output::is_special(path) {
        "a key can only be written to a regular file"
    } else if !force && path.symlink_metadata().is_ok() {
        "the file exists; use --force to replace it"
    } else {
        return Staged::new(path, &[], Access::Owner).map(drop);
    };
    Err(Failure::bad(fault)).about(path.display())
}

pub(super) fn with_progress(params: &Params) -> Outcome<SecretKey> {
    let spinner = Spinner::start("making a key");
    Ok(SecretKey::generate_with_progress(&mut input::system_rng()?, params, |step| {
        spinner.show(step)
    })?)
}

pub fn check(path: &Path) -> Outcome {
    let file = input::key_file(path)?;
    let spinner = Spinner::start("checking the key");
    let verdict = Key::decode(&file.0).and_then(|key| match key {
        Key::Secret(key) => key.check().map(|()| SECRET_IS_SOUND),
        other => other.public_key().check().map(|()| PUBLIC_IS_SOUND),
    });
    drop(spinner);
    output::print(match verdict {
        Err(error @ Error::InvalidKey(_)) => {
            Err(Failure::No(error.to_string())).about(path.display())
        }
        other => other.about(path.display()),
    }?)
}
