# The whole graph in about a minute. Its numbers are not converged: it is for tests.
n_max: 8
models: [QCD-SU, QCD-SD, QCD-S, dQCD-S, dQED-S]
grids:
  running:
    m: { per_decade: 1 }
    x: { per_decade: 5 }
  frozen:
    x: { per_decade: 5 }
checks:
  interpolation_tolerance: 0.1 # for one mass a decade
  interpolation_samples: 4
  reference_n_max: 24
  unitarity_n_max: 300
  widths_per_decade: 1
masses_per_job: 3
results_dir: results/tiny
figures_dir: paper_figures/tiny
