* Squares a tree-level amplitude of particles 1 + 2 -> 3 + 4, and sums it over their spins.
*
* A fermion line is written bra(3)*G(mu)*PL*ket(1), where G is a Dirac matrix. A ket is u for an incoming
* particle and v for an outgoing one; a bra is vbar or ubar. Where two lines clash, one is turned round by the
* rules of Denner, Eck, Hahn and Kueblbeck, Nucl. Phys. B 387 (1992) 467. A vector boson brings eps(index, momentum, 1/mass),
* with 0 in the last place if its current is conserved.

Off statistics;
Format nospaces;
Vectors p1, p2, p3, p4, q;
Indices mu, nu, rho, sigma, muC, nuC, rhoC, sigmaC, left, right, unit, any;
Functions G, PL, PR, bra, ket, open, trace;
CFunctions line, closed, eps;
Symbols i, j, k, m, mchi, mf, mo, m3, m4, s, t, S, T, U, w, c, dm, overChi, overV, gA, gL, gR, y;

* Turns products of Dirac matrices into commuting functions line(bra, matrices, ket).
* A projector takes two places, so that the places count the Dirac matrices modulo two.
#procedure collectLines()
  id bra(i?) = open(i);
  repeat;
    id open(?a)*G(any?) = open(?a, any);
    id open(?a)*PL = open(?a, left, unit);
    id open(?a)*PR = open(?a, right, unit);
    id open(?a)*ket(j?) = line(?a, j);
  endrepeat;
#endprocedure

* Sums over the spins of particle N, whose conjugate end has the label 1N. MASS is negative if it is outgoing.
#procedure joinLines(N, MASS)
  id line(?a, `N')*line(i?, ?b, 1`N') = -sign_(nargs_(?b))*line(?a, `N')*line(1`N', reverse_(?b), i);
  id line(`N', ?a)*line(1`N', ?b, i?) = -sign_(nargs_(?b))*line(`N', ?a)*line(i, reverse_(?b), 1`N');
  id line(?a, `N')*line(1`N', ?b) = line(?a, p`N', ?b) + (`MASS')*line(?a, ?b);
  id line(?a, 1`N')*line(`N', ?b) = line(?a, p`N', ?b) - (`MASS')*line(?a, ?b);
  id line(1`N', ?a, `N') = closed(?a, p`N') + (`MASS')*closed(?a);
  id line(`N', ?a, 1`N') = closed(?a, p`N') - (`MASS')*closed(?a);
#endprocedure

#procedure takeTraces()
  #do n = 1, 2
    id once closed(?a) = trace(?a);
    repeat;
      id trace(left, ?a) = g7_(`n')/2*trace(?a);
      id trace(right, ?a) = g6_(`n')/2*trace(?a);
      id trace(unit, ?a) = trace(?a);
      id trace(any?!{left,right,unit}, ?a) = g_(`n', any)*trace(?a);
    endrepeat;
    id trace = gi_(`n');
  #enddo
  trace4, 1;
  trace4, 2;
  id p4 = p1 + p2 - p3;
  contract;
#endprocedure

* Makes "squared" from "amplitude", for particles of these masses.
#procedure square(M1, M2, M3, M4)
  #call collectLines()
  .sort
  Skip amplitude;
  Local conjugate = amplitude*replace_(mu,muC, nu,nuC, rho,rhoC, sigma,sigmaC, left,right, right,left);
  id line(i?, ?a, j?) = line(j + 10, reverse_(?a), i + 10);
* FORM's Levi-Civita tensor holds a factor i.
  id e_(mu?, nu?, rho?, sigma?) = -e_(mu, nu, rho, sigma);
  .sort
  Drop amplitude, conjugate;
  Local squared = amplitude*conjugate;
  id eps(mu?, q?, k?)*eps(nu?, q?, k?) = -d_(mu,nu) + q(mu)*q(nu)*k^2;
  #call joinLines(1, `M1')
  #call joinLines(2, `M2')
  #call joinLines(3, -`M3')
  #call joinLines(4, -`M4')
  #call takeTraces()
  id p1.p1 = `M1'^2;
  id p2.p2 = `M2'^2;
  id p3.p3 = `M3'^2;
  id p1.p2 = (s - `M1'^2 - `M2'^2)/2;
  id p1.p3 = (`M1'^2 + `M3'^2 - t)/2;
  id p2.p3 = (s + t - `M1'^2 - `M4'^2)/2;
  .sort
#endprocedure

* Keeps only the spin singlet of the fermions 1 and 2, which must be at rest: u vbar = (p + m) gamma_5/sqrt(2).
* The factor 1/2 of its square is left to the caller.
#procedure spinSinglet()
  #call collectLines()
  id line(?a, 1)*line(2, ?b) = line(?a, p1, right, unit, ?b) - line(?a, p1, left, unit, ?b)
                             + m*line(?a, right, unit, ?b) - m*line(?a, left, unit, ?b);
  id line(2, ?a, 1) = closed(?a, p1, right, unit) - closed(?a, p1, left, unit)
                    + m*closed(?a, right, unit) - m*closed(?a, left, unit);
  #call takeTraces()
#endprocedure

* Prints "squared" as the function NAME, sorted by the powers of VARIABLES.
#procedure write(NAME, ?VARIABLES)
  id mchi*overChi = 1;
  id m4*overV = 1;
  Bracket `?VARIABLES';
  .sort
  #write "FUNCTION `NAME' = %E END", squared
  .store
#endprocedure

* Stops unless "squared" vanishes.
#procedure mustVanish(WHAT)
  .sort
  #if termsin(squared) != 0
    #message `WHAT' fails
    #terminate 1
  #endif
  .store
#endprocedure
