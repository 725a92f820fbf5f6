#-
* The tree-level processes of a mediator X of mass m, its partner chi, and a right-handed fermion f of mass mf.
* Each is summed over all spins, without colour and Yukawa coupling, and times the square of its denominators.
* A family is named by the spin of chi: a scalar or a vector beside a fermion X, or a fermion beside a scalar X.
#include squaring.h
.global

#define SLASH(a,b,mass) "(G(`~a') - G(`~b') + `~mass')"
#define INFLOW "(G(p1) + G(p2) + mf)"

#procedure useSplitting()
  id mchi*overChi = 1;
  id mchi^2 = m^2 - dm;
#endprocedure

#procedure useDenominators()
  id s = S + mf^2;
  id t = T + m^2;
  id m4*overV = 1;
  #call useSplitting()
#endprocedure

* For a pair of mass IN into a pair of mass OUT, by the exchange of a particle of mass EXCHANGED.
* In w = s - 4 IN^2 and c = t - u, the waves that vanish at threshold cancel here, and not in rounding.
#procedure useThreshold(IN, OUT, EXCHANGED)
  id T = t - `EXCHANGED'^2;
  id U = t - c - `EXCHANGED'^2;
  id t = `IN'^2 + `OUT'^2 - s/2 + c/2;
  id s = w + 4*`IN'^2;
#endprocedure

#procedure atRest()
  id w = 0;
  id c = 0;
  Multiply 1/2;
#endprocedure

#do CHI = {scalar,fermion,vector}
* Y(a) is the vertex at which f leaves, and YBAR(a) the one at which it enters. EPS is the polarisation of a vector chi.
  #if `CHI' == vector
    #define Y(a) "G(`~a')*PR"
    #define YBAR(a) "G(`~a')*PR"
    #define EPS(a,p) "eps(`~a',`~p',overChi)"
    #define EXCHANGE "(-d_(rho,sigma) + (p1(rho) - p3(rho))*(p1(sigma) - p3(sigma))*overChi^2)"
    #define CROSSED "(-d_(rho,sigma) + (p1(rho) - p4(rho))*(p1(sigma) - p4(sigma))*overChi^2)"
  #else
    #define Y(a) "PL"
    #define YBAR(a) "PR"
    #define EPS(a,p) "1"
    #define EXCHANGE "1"
    #define CROSSED "1"
  #endif
  #if `CHI' == fermion
    #define SPINOR "ket(1)"
  #else
    #define SPINOR "ket(2)"
  #endif

* chi(1) X(2) -> f(3), which crossing turns into the decay. dm = m^2 - mchi^2.
  Local amplitude = bra(3)*`Y(rho)'*`SPINOR';
  Multiply `EPS(rho,p1)';
  #call square(mchi, m, mf, m4)
  id s = mf^2;
  id t = m^2;
  id m4 = 0;
  #call useSplitting()
  #call write(`CHI'_decay, S)

* chi(1) X(2) -> f(3) V(4), with S = s - mf^2 and T = t - m^2. X couples by gR, and f by gR + gA PL.
  #do WARD = 0, 1
    Local amplitude = bra(3)*G(mu)*(gR + gA*PL)*`INFLOW'*`Y(rho)'*`SPINOR'*T
    #if `CHI' == fermion
      + gR*(2*p2(mu) - p4(mu))*bra(3)*PL*`SPINOR'*S;
    #else
      + gR*bra(3)*`Y(rho)'*`SLASH(p2,p4,m)'*G(mu)*`SPINOR'*S;
    #endif
    #if `WARD'
      id gA = 0;
      Multiply `EPS(rho,p1)'*p4(mu);
      #call square(mchi, m, mf, m4)
      #call useDenominators()
      #call mustVanish(The Ward identity of chi X -> f V)
    #else
      Multiply `EPS(rho,p1)'*eps(mu,p4,overV);
      #call square(mchi, m, mf, m4)
      #call useDenominators()
      #call write(`CHI'_with_neutral_boson, S, T)
    #endif
  #enddo

* The same with a W, beside the doublet partner of mass mo; and with a Higgs boson. Only f emits these.
  Local amplitude = bra(3)*G(mu)*PL*`INFLOW'*`Y(rho)'*`SPINOR';
  Multiply `EPS(rho,p1)'*eps(mu,p4,overV);
  #call square(mchi, m, mo, m4)
  #call useDenominators()
  #call write(`CHI'_with_w, S, T)

  Local amplitude = bra(3)*`INFLOW'*`Y(rho)'*`SPINOR';
  Multiply `EPS(rho,p1)';
  #call square(mchi, m, mf, m4)
  #call useDenominators()
  #call write(`CHI'_with_higgs, S, T)

* X(1) Xbar(2) -> f(3) fbar(4). gL and gR hold the s-channel propagators, and y = 1/(t - mchi^2).
  #if `CHI' == fermion
    #define TOFERMIONS "bra(3)*((G(p1) - G(p2))*(gL*PL + gR*PR) - y*PL*`SLASH(p3,p1,mchi)'*PR)*ket(4)"
  #else
    #define TOFERMIONS "bra(2)*G(mu)*ket(1)*bra(3)*G(mu)*(gL*PL + gR*PR)*ket(4) + y*bra(3)*`Y(rho)'*ket(1)*bra(2)*`YBAR(sigma)'*ket(4)*`EXCHANGE'"
  #endif
  Local amplitude = `TOFERMIONS';
  #call square(m, m, mf, mf)
  #call useThreshold(m, mf, mchi)
  #call write(`CHI'_mediators_to_fermions, w, c, gL, gR, y)

  #if `CHI' != fermion
    Local amplitude = `TOFERMIONS';
    #call spinSinglet()
    #call square(m, m, mf, mf)
    #call useThreshold(m, mf, mchi)
    #call atRest()
    #call write(`CHI'_singlet_to_fermions, y)
  #endif

* X(1) X(2) -> f(3) f(4), with symmetric and with antisymmetric colours.
  #do COLOURS = {symmetric,antisymmetric}
    #if `COLOURS' == symmetric
      #define SIGN "1"
    #else
      #define SIGN "(-1)"
    #endif
    #if `CHI' == fermion
      Local amplitude = mchi*(bra(3)*PL*ket(4)*U - `SIGN'*bra(4)*PL*ket(3)*T);
    #else
      Local amplitude = bra(3)*`Y(rho)'*ket(1)*bra(4)*`Y(sigma)'*ket(2)*`EXCHANGE'*U
               - `SIGN'*bra(4)*`Y(rho)'*ket(1)*bra(3)*`Y(sigma)'*ket(2)*`CROSSED'*T;
    #endif
    #call square(m, m, mf, mf)
    #call useThreshold(m, mf, mchi)
    #call write(`CHI'_`COLOURS'_mediators, w, c)
  #enddo

* Two flavours: X(1) of mass m, and Xbar(2) or X(2) of mass mo, into their own fermions of masses m3 and m4.
  #if `CHI' == fermion
    Local amplitude = bra(3)*PL*`SLASH(p3,p1,mchi)'*PR*ket(4);
  #else
    Local amplitude = bra(3)*`Y(rho)'*ket(1)*bra(2)*`YBAR(sigma)'*ket(4)*`EXCHANGE';
  #endif
  #call square(m, mo, m3, m4)
  #call write(`CHI'_mixed_mediators, s, t)

  #if `CHI' == fermion
    Local amplitude = mchi*bra(3)*PL*ket(4);
  #else
    Local amplitude = bra(3)*`Y(rho)'*ket(1)*bra(4)*`Y(sigma)'*ket(2)*`EXCHANGE';
  #endif
  #call square(m, mo, m3, m4)
  #call write(`CHI'_mixed_like_mediators, s, t)

* Only a real chi has the diagram in which the two are swapped.
  #do KIND = {real,complex}
    #if `KIND' == real
      #define SWAPPED "1"
    #else
      #define SWAPPED "0"
    #endif

*   chi(1) chi(2) -> f(3) fbar(4)
    #if `CHI' == fermion
      Local amplitude = bra(3)*PL*ket(1)*bra(2)*PR*ket(4)*U - `SWAPPED'*bra(3)*PL*ket(2)*bra(1)*PR*ket(4)*T;
    #else
      Local amplitude = bra(3)*`Y(mu)'*`SLASH(p3,p1,m)'*`YBAR(nu)'*ket(4)*U
            + `SWAPPED'*bra(3)*`Y(nu)'*`SLASH(p3,p2,m)'*`YBAR(mu)'*ket(4)*T;
    #endif
    Multiply `EPS(mu,p1)'*`EPS(nu,p2)';
    #call square(mchi, mchi, mf, mf)
    #call useThreshold(mchi, mf, m)
    #call write(`CHI'_`KIND'_partners_to_fermions, w, c)

*   X(1) Xbar(2) -> chi(3) chi(4)
    #if `CHI' == fermion
      #define TOPARTNERS "bra(3)*PR*`SLASH(p3,p1,mf)'*PL*ket(4)*U - `SWAPPED'*bra(4)*PR*`SLASH(p4,p1,mf)'*PL*ket(3)*T"
    #else
      #define TOPARTNERS "bra(2)*(`YBAR(nu)'*`SLASH(p1,p3,mf)'*`Y(mu)'*U + `SWAPPED'*`YBAR(mu)'*`SLASH(p1,p4,mf)'*`Y(nu)'*T)*ket(1)"
    #endif
    Local amplitude = `TOPARTNERS';
    Multiply `EPS(mu,p3)'*`EPS(nu,p4)';
    #call square(m, m, mchi, mchi)
    #call useThreshold(m, mchi, mf)
    #call write(`CHI'_mediators_to_`KIND'_partners, w, c)

    #if `CHI' != fermion
      Local amplitude = `TOPARTNERS';
      #call spinSinglet()
      Multiply `EPS(mu,p3)'*`EPS(nu,p4)';
      #call square(m, m, mchi, mchi)
      #call useThreshold(m, mchi, mf)
      #call atRest()
      #call write(`CHI'_singlet_to_`KIND'_partners, w)
    #endif
  #enddo
#enddo

* Into bosons, only the spin of X counts.
#do X = {scalar,fermion}
  #if `X' == scalar
    #define CURRENT "(p1(rho) - p2(rho))"
    #define TOVECTORS "(2*p1(mu) - p3(mu))*(2*p2(nu) - p4(nu))*U + (2*p1(nu) - p4(nu))*(2*p2(mu) - p3(mu))*T + 2*d_(mu,nu)*T*U"
  #else
    #define CURRENT "bra(2)*G(rho)*ket(1)"
    #define TOVECTORS "bra(2)*(G(nu)*`SLASH(p1,p3,m)'*G(mu)*U + G(mu)*`SLASH(p1,p4,m)'*G(nu)*T)*ket(1)"
  #endif

* X(1) Xbar(2) -> V(3) V'(4) with charges that commute. The current is conserved, so any masses are allowed.
  #do WARD = 0, 1
    Local amplitude = `TOVECTORS';
    #if `WARD'
      Multiply p3(mu)*eps(nu,p4,0);
      #call square(m, m, m3, m4)
    #else
      Multiply eps(mu,p3,0)*eps(nu,p4,0);
      #call square(m, m, m3, m4)
    #endif
    id s = m3^2 + m4^2 - T - U;
    id t = T + m^2;
    #if `WARD'
      #call mustVanish(The Ward identity of X Xbar -> V V)
    #else
      #call write(`X'_pair_to_vectors, T, U)
    #endif
  #enddo

* Through one s-channel boson, into W(3) W(4), and into h(3) Z(4).
  Local amplitude = `CURRENT'*(d_(mu,nu)*(p3(rho) - p4(rho)) + 2*d_(nu,rho)*p4(mu) - 2*d_(mu,rho)*p3(nu));
  Multiply eps(mu,p3,overV)*eps(nu,p4,overV);
  #call square(m, m, m4, m4)
  #call useThreshold(m, m4, m)
  #call write(`X'_pair_to_ww, w, c)

  Local amplitude = `CURRENT';
  Multiply eps(rho,p4,overV);
  #call square(m, m, m3, m4)
  id t = m^2 + (m3^2 + m4^2 - s + c)/2;
  id s = w + 4*m^2;
  #call write(`X'_pair_to_higgs_z, w, c)
#enddo
.end
