# The keys that colour channels added to format 1. This config, and the tables beside it, must keep working.
n_max: 6
models: []
custom_models:
  gluino:
    colours: 3
    representation: adjoint
    spin: 1/2
    self_conjugate: true
    coupling: SM
    grid:
      m: { min: 1e2, max: 1e4, per_decade: 2 }
      x: { min: 10, max: 1e4, per_decade: 4 }
  quintuplet:
    { colours: 2, representation: 5, spin: 1/2, self_conjugate: true, flavours: 6.25, coupling: 0.03 }
  sextet: { colours: 3, representation: 6, charge: 4/3, coupling: 0.1 }
grids:
  frozen:
    x: { min: 1, max: 1e4, per_decade: 5 }
checks: { interpolation_tolerance: 0.05, interpolation_samples: 3, reference_n_max: 12 }
