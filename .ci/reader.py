"""Verify a signature from docs/formats.md alone, to show that the page is complete.

Prints the key's fingerprint and exits 0 if the signature is valid, exits 1 if it is not,
and exits 2 if a file is malformed. Only the canonical PEM text of a key is accepted.
"""

import sys
from base64 import b64decode, b64encode
from hashlib import sha256
from io import BytesIO
from itertools import zip_longest
from math import gcd
from pathlib import Path


def require(condition, problem):
    if not condition:
        raise ValueError(problem)


def dearmour(text):
    data = b64decode(b"".join(text.splitlines()[1:-1]))
    lines = [b64encode(data[i : i + 48]) for i in range(0, len(data), 48)]
    lines = [b"-----BEGIN ISOTRAP PUBLIC KEY-----", *lines, b"-----END ISOTRAP PUBLIC KEY-----"]
    require(text == b"\n".join(lines) + b"\n", "not a PEM public key")
    return data


def body(data, kind, name):
    require(len(data) >= 9 and data[:8] == b"ISOTRAP" + kind, f"not a {name}")
    require(data[8] == 1, f"unknown {name} version {data[8]}")
    return data[9:]


def field(stream):
    prefix, left = stream.read(8), len(stream.getvalue()) - stream.tell()
    length = int.from_bytes(prefix, "little")
    require(len(prefix) == 8 and length <= left, "the key is truncated")
    return stream.read(length)


def residues(data, count, N):
    k = (N.bit_length() + 7) // 8
    require(len(data) == count * k, "a residue has the wrong length")
    values = [int.from_bytes(data[i : i + k], "big") for i in range(0, len(data), k)]
    require(max(values) < N, "a residue is not below N")
    return values


# Polynomials are lists of coefficients, lowest degree first.
def derivative(p):
    return [i * c for i, c in enumerate(p)][1:]


def multiply(N, p, *others):
    for q in others:
        product = [0] * (len(p) + len(q) - 1)
        for i, c in enumerate(p):
            for j, d in enumerate(q):
                product[i + j] += c * d
        p = [c % N for c in product]
    return p


def sum_of_products(N, *terms):
    products = (multiply(N, *factors) for factors in terms)
    return [sum(column) % N for column in zip_longest(*products, fillvalue=0)]


def isogeny(ell, N, a, b, h):
    """Return r and s, if the key is an isogeny."""
    n, f, h1 = len(h) - 1, [b, a, 0, 1], derivative(h)
    e1, e2, e3 = -h[n - 1], h[n - 2], -h[n - 3] if n >= 3 else 0
    s = multiply(N, h, h)
    r = sum_of_products(
        N, ([-2 * e1, ell], s), ([-2], derivative(f), h1, h),
        ([4], f, h1, h1), ([-4], f, h, derivative(h1)),
    )
    p1, p2, p3 = e1, e1**2 - 2 * e2, e1**3 - 3 * e1 * e2 + 3 * e3
    A = (a - 5 * (6 * p2 + 2 * n * a)) % N
    B = (b - 7 * (10 * p3 + 6 * a * p1 + 4 * n * b)) % N
    require(gcd((4 * a**3 + 27 * b**2) * (4 * A**3 + 27 * B**2), N) == 1, "a curve is singular")
    w = sum_of_products(N, (derivative(r), h), ([-2], r, h1))
    difference = sum_of_products(N, ([-1], f, w, w), (r, r, r), ([A], r, s, s), ([B], s, s, s))
    require(not any(difference), "the key is not an isogeny")
    return r, s


def public_key(data):
    stream = BytesIO(body(data, b"P", "public key"))
    ell = int.from_bytes(stream.read(1), "big")
    require(5 <= ell <= 127 and all(ell % d for d in range(2, ell)), "bad degree")
    modulus = field(stream)
    N = int.from_bytes(modulus, "big")
    require(N % 2 and modulus[0] and 2048 <= N.bit_length() <= 16384, "bad modulus")
    [a], [b], h = (residues(field(stream), count, N) for count in (1, 1, (ell - 1) // 2))
    require(not stream.read(), "bytes after the end of the key")
    return N, *isogeny(ell, N, a, b, h + [1])


def verify(key, signature, message):
    N, r, s = public_key(key)
    [x] = residues(body(signature, b"G", "signature"), 1, N)
    seed = sha256(b"ISOTRAPG\x01" + sha256(key).digest() + sha256(message).digest()).digest()
    size = (N.bit_length() + 7) // 8 + 16
    blocks = (sha256(seed + i.to_bytes(4, "big")).digest() for i in range(size // 32 + 1))
    y = int.from_bytes(b"".join(blocks)[:size], "big") % N
    difference = sum_of_products(N, (r,), ([-y], s))
    return sum(c * pow(x, i, N) for i, c in enumerate(difference)) % N == 0


if __name__ == "__main__":
    try:
        require(len(sys.argv) == 4, "usage: reader.py KEY.pub SIGNATURE MESSAGE")
        text, signature, message = (Path(name).read_bytes() for name in sys.argv[1:])
        key = dearmour(text)
        valid = verify(key, signature, message)
    except (OSError, ValueError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    if not valid:
        sys.exit("the signature is not valid")
    print(sha256(key).hexdigest())
