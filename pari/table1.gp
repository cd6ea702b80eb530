\\ Two PARI/GP baselines for the paper's Table 1. Phi is polmodular(l) * Mod(1, p), which is not part of
\\ their time: the benchmarks compute it before the clock starts.
read("isogeny.gp");

\\ Algorithms 1 and 2: distinct-degree factorisation of the division polynomial.
bypaper(p, l, Phi) =
{
  my(n = (l - 1)/2, g = lift(znprimroot(l)));
  while (1,
    my(j = Mod(random(p), p));
    if (!#polrootsmod(lift(subst(Phi, y, j)), p), next);
    my(E = ellinit(ellfromj(j)), m = ellxn(E, g), parts = factormodDDF(lift(elldivpol(E, l)), p));
    for (k = 1, #parts~,
      my([part, d] = parts[k, ]);
      if (d == 1 || n % d, next);
      foreach (factormod(lift(part), p)[, 1], f,
        my(X = Mod(x, f), seen = List());
        for (i = 1, n/d, listput(seen, charpoly(X)); X = subst(m[1], x, X)/subst(m[2], x, X));
        if (charpoly(X) != f || #Set(seen) != n/d, next);
        my(h = vecprod(Vec(seen)));
        return([E.a4, E.a6, h, kohel(E.a4, E.a6, h, l)]))));
}

\\ What an expert would write instead: Elkies' kernel from a root of the modular polynomial.
byelkies(p, l, Phi) =
{
  while (1,
    my(j = Mod(random(p), p), F = subst(Phi, y, j), G = subst(deriv(Phi, y), y, j));
    my(k = j/(1728 - j), a = 3*k, b = 2*k, E4 = -48*a, E6 = 864*b, dj = -j*E6/E4);
    foreach (polrootsmod(lift(F), p), J,
      my(at = P -> subst(P, x, J), Fj = at(G), FJ = at(F'), dJ = -dj*Fj/(l*FJ));
      my(e4 = dJ^2/(J*(J - 1728)), e6 = -e4*dJ/J, Fjj = at(subst(deriv(deriv(Phi, y), y), y, j)));
      my(D = -(dj^2*Fjj + 2*l*dj*dJ*at(G') + l^2*dJ^2*at(F''))/(dj*Fj));
      my(p1 = l*D/2 + l*(E4^2/E6 - l*e4^2/e6)/4 + l*(E6/E4 - l*e6/e4)/3);
      my(h = elkies(a, b, -l^4*e4/48, l^6*e6/864, p1/2, l));
      if (!#polrootsmod(lift(h), p), return([a, b, h, kohel(a, b, h, l)]))));
}
