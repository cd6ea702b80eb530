"""Check one of isotrap's functions with PARI, and draw it beside an isogeny that does not permute.

Usage: python cycles.py PICTURE.png. It needs cypari2 and matplotlib.
"""

import sys
from itertools import product
from typing import Any

import cypari2
from drawing import Panel, draw

import isotrap

pari = cypari2.Pari()
x = pari("x")

# Small enough to draw every point.
P, DEGREE = 43, 5


def polynomial(coefficients: list[int]) -> Any:
    return pari.Polrev(coefficients) * pari.Mod(1, P)


def table(r: Any, s: Any) -> list[int]:
    """The values of r/s on the projective line, where P stands for the point at infinity."""
    values = [(r.subst(x, c), s.subst(x, c)) for c in range(P)]
    return [int((top / bottom).lift()) if bottom else P for top, bottom in values] + [P]


def check(u: isotrap.PermutationFunction) -> list[int]:
    """Have PARI confirm that u is an isogeny that permutes, and return its values."""
    (a, b), (A, B) = u.curve, u.codomain
    h, r, s = polynomial(u.kernel), polynomial(u.numerator), polynomial(u.denominator)
    curve = pari.ellinit([a, b], P)

    # (x, y) -> (u(x), y*u'(x)) takes the one curve to the other, so it is an isogeny.
    assert (x**3 + a * x + b) * (r / s).deriv() ** 2 == (r / s) ** 3 + A * (r / s) + B
    assert (r.poldegree(), r.gcd(s).poldegree()) == (DEGREE, 0)

    # PARI gets the same isogeny from the kernel alone.
    assert pari.elldivpol(curve, DEGREE) % h == 0
    codomain, (numerator, _, root_of_denominator) = pari.ellisogeny(curve, h)
    assert list(codomain) == [0, 0, 0, A, B]
    assert numerator / root_of_denominator**2 == r / s

    # Theorem 1 says that u permutes if h has no root. Trying every value agrees.
    assert not pari.polrootsmod(h)
    values = table(r, s)
    assert sorted(values) == list(range(P + 1))
    assert values[:P] == [u(c) for c in range(P)]
    return values


def counterexample() -> tuple[tuple[int, int], list[int]]:
    """A curve and the values of an isogeny whose kernel is made of points over the field."""
    for a, b in product(range(1, P), repeat=2):
        curve = pari.ellinit([a, b], P)
        if curve and pari.ellcard(curve) % DEGREE == 0:
            break
    point = pari.ellmul(curve, pari.ellgenerators(curve)[0], pari.ellgroup(curve)[0] // DEGREE)
    _, (r, _, h) = pari.ellisogeny(curve, point)
    assert len(pari.polrootsmod(h)) == (DEGREE - 1) // 2

    try:
        isotrap.PermutationFunction(P, (a, b), kernel=str(h))
    except isotrap.NotAPermutation as refusal:
        print(f"isotrap refuses h = {h.lift()}: {refusal}")
        return (a, b), table(r, h**2)
    raise AssertionError("isotrap took an isogeny that fails Theorem 1")


def main(picture: str) -> None:
    (u,) = isotrap.functions(P, DEGREE, seed=5)
    values = check(u)
    print(f"PARI confirms that this isogeny permutes F_{P}: u = {u}")
    draw(
        picture,
        f"Two isogenies of degree {DEGREE} over the field of {P} elements",
        Panel("The kernel polynomial has no root", u.curve, values),
        Panel("The kernel polynomial has roots", *counterexample()),
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
