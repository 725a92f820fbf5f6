c     bsffast_maddm.f: bound states for MadDM's canonical evolution.
c     Written by bsffast (MIT licence; @@origin),
c     an independent reproduction of Binder, Garny, Heisig and Lederer,
c     arXiv:2512.23812. This is not the authors' code.

c     Adds to MadDM's thermal average at its x and its yield Y.
      subroutine bsffast_add(x, Y, average)
      implicit none
      double precision x, Y, average
      logical has_said
      save has_said
      data has_said /.false./
      if (.not.has_said) write(*,'(a)') 'BSFfast: bound states are on'
      has_said = .true.
@@particles
      end

c     One particle adds f^2 <sigma v>/2k: f is its share in equilibrium,
c     k is 2 if it has an antiparticle, and MadDM doubles the average.
      subroutine bsffast_add_one(place, table, scheme, alpha, x, Y, average)
      use bsffast
      implicit none
      include 'maddm.inc'
      integer place, other, status, bit, said
      character(*) table, scheme
      double precision alpha, x, Y, average, own_x, weights(maxdms)
      double precision sigma_v, added, in_equilibrium, depletion
      save said
      data said /0/

      do other = 1, ndmparticles
        own_x = x*mdm(other)/mdm(1)
        weights(other) = dof_total(other)*own_x**1.5d0
     &    *(1d0 + 15d0/(8d0*own_x) + 105d0/(128d0*own_x**2))
     &    *exp(max(x*minval(mdm(:ndmparticles))/mdm(1) - own_x, -200d0))
      enddo
      added = (weights(place)/sum(weights(:ndmparticles)))**2
      if (added.lt.1d-40) return

      own_x = x*mdm(place)/mdm(1)
      if (alpha.gt.0d0) then
        sigma_v = bsffast_sigveff(table, mdm(place), own_x, status, alpha=alpha)
      else if (scheme.ne.'') then
        sigma_v = bsffast_sigveff(table, mdm(place), own_x, status, scheme=scheme)
      else
        sigma_v = bsffast_sigveff(table, mdm(place), own_x, status)
      endif
      if (status.lt.0) then
        write(0,'(4a)') 'BSFfast error: ', table, ': ', bsffast_status_message(status)
        stop 1
      endif
      added = added*sigma_v/2d0*dof_dm(place)/dof_total(place)
      average = average + added

c     A caveat is said once, if it holds where these bound states
c     take 0.5% of the frozen-out yield in an e-fold of x.
      in_equilibrium = get_Y_eq(mdm(1), mdm(1)/x, dof_total(1), g_star_S)
     &  *sum(weights(:ndmparticles))/weights(1)
      depletion = sqrt(pi*g_star/45d0)*mpl*mdm(1)/x*2d0*added*Y
      if (Y.lt.2d0*in_equilibrium .or. depletion.lt.5d-3) return
      do bit = 0, 30
        if (btest(status, bit) .and. .not.btest(said, bit)) then
          write(*,'(4a)') 'BSFfast warning: ', table, ': ', bsffast_status_message(2**bit)
          said = ibset(said, bit)
        endif
      enddo
      end

      subroutine bsffast_refuse()
      write(0,'(a)') 'BSFfast error: bound states need relic_canonical'
      stop 1
      end
