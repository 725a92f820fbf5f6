! bsffast_module.f90: the bound-state part of the effective annihilation cross section, in GeV^-2.
!
! Written by bsffast (MIT licence; @@origin), an independent reproduction of
! Binder, Garny, Heisig and Lederer, arXiv:2512.23812. This is not the authors' code.
!
! This is Fortran 2003. Link it with BSFfast.c, whose header explains the arguments and the statuses.
module bsffast
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: bsffast_sigveff, bsffast_status_message

  ! The caveats, which are the bits of a positive status.
@@caveats

  integer, save :: already_said = 0

  interface
    integer(c_int) function c_sigveff(model, scheme, alpha, m, x, sigma_v) bind(c, name="BSFfast_sigveff")
      import
      character(kind=c_char), intent(in) :: model(*)
      type(c_ptr), value :: scheme, alpha
      real(c_double), value :: m, x
      real(c_double), intent(out) :: sigma_v
    end function

    type(c_ptr) function c_message(status) bind(c, name="BSFfast_status_message")
      import
      integer(c_int), value :: status
    end function

    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! m is in GeV, and x = m/T. With a status, nothing is printed, and an error returns NaN. Without one, an
  ! error stops the program, and each caveat goes to standard error once.
  function bsffast_sigveff(model, m, x, status, scheme, alpha) result(sigma_v)
    character(*), intent(in) :: model
    real(c_double), intent(in) :: m, x
    integer, intent(out), optional :: status
    character(*), intent(in), optional :: scheme
    real(c_double), intent(in), optional, target :: alpha
    real(c_double) :: sigma_v
    character(kind=c_char), allocatable, target :: letters(:)
    type(c_ptr) :: scheme_address, alpha_address
    integer :: outcome, bit

    scheme_address = c_null_ptr
    alpha_address = c_null_ptr
    if (present(scheme)) then
      allocate (letters(len_trim(scheme) + 1))
      letters(:) = transfer(trim(scheme)//c_null_char, c_null_char, size(letters))
      scheme_address = c_loc(letters)
    end if
    if (present(alpha)) alpha_address = c_loc(alpha)
    outcome = c_sigveff(trim(model)//c_null_char, scheme_address, alpha_address, m, x, sigma_v)

    if (present(status)) then
      status = outcome
    else if (outcome < 0) then
      write (error_unit, '(4a)') "BSFfast error: ", trim(model), ": ", bsffast_status_message(outcome)
      stop 1
    else
      do bit = 0, bit_size(outcome) - 2
        if (.not. btest(outcome, bit) .or. btest(already_said, bit)) cycle
        write (error_unit, '(4a)') "BSFfast warning: ", trim(model), ": ", bsffast_status_message(2**bit)
        already_said = ibset(already_said, bit)
      end do
    end if
  end function

  ! What an error means, or the lowest caveat of a positive status.
  function bsffast_status_message(status) result(message)
    integer, intent(in) :: status
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    type(c_ptr) :: address

    address = c_message(int(status, c_int))
    call c_f_pointer(address, letters, [c_length(address)])
    message = transfer(letters, repeat(" ", size(letters)))
  end function

end module
