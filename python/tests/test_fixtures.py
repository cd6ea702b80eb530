"""The files in format version 1, which the command and the Rust library wrote."""

import pytest

import isotrap
from isotrap import LockedKey, PublicKey, SecretKey

pytestmark = pytest.mark.parametrize("family", ["radical", "general"])
SIZES = {"radical": (2048, 5), "general": (2049, 7)}


def test_the_files_open_and_give_the_same_answers(stored, family):
    def file(extension):
        return stored(f"{family}.{extension}")

    secret, public = SecretKey.from_pem(file("key")), PublicKey.from_pem(file("key.pub").decode())
    message = stored("message.txt")
    assert (secret.family, (public.bits, public.degree)) == (family, SIZES[family])
    assert secret.public_key() == public
    assert (secret.to_pem().encode(), public.to_pem().encode()) == (file("key"), file("key.pub"))
    secret.check()
    public.check()

    assert secret.sign(message) == file("sig")
    public.verify(file("sig"), message)
    assert secret.decrypt(file("enc")) == message
    assert secret.decrypt(file("orders.enc"), context=b"orders") == message
    assert secret.decapsulate(file("kem")) == file("shared")
    assert public.evaluate(42) == int(file("image"))
    assert secret.invert(int(file("image"))) == 42
    public.verify_certificate(file("cert"))


def test_a_locked_key_opens(stored, family):
    pem, passphrase = stored(f"{family}.locked"), stored("passphrase.txt")
    secret, locked = SecretKey.from_pem(stored(f"{family}.key")), LockedKey.from_pem(pem)
    assert (locked.to_pem().encode(), locked.public_key()) == (pem, secret.public_key())
    assert locked.unlock(passphrase) == secret
    assert SecretKey.from_pem(pem, passphrase=passphrase.decode().rstrip("\n")) == secret


def test_a_seed_gives_the_key_that_it_gives_in_rust(stored, family):
    secret = SecretKey.generate(*SIZES[family], family=family, seed=1)
    assert secret.to_pem().encode() == stored(f"{family}.key")


def test_load_key_reads_every_kind_and_encoding(stored, family):
    for extension, kind in [("key", SecretKey), ("key.pub", PublicKey), ("locked", LockedKey)]:
        text = stored(f"{family}.{extension}").decode()
        key = kind.from_pem(text)
        assert kind.from_bytes(key.to_bytes()) == key
        for contents in (text, text.encode("utf-16"), key.to_bytes()):
            assert isotrap.load_key(contents) == key
