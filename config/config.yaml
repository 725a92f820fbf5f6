# The settings of the shipped tables. Override any of them with --configfile FILE or --config KEY=VALUE.
# docs/workflow.md explains each key and its limits.

conventions: paper # or: released
include: null # physics beyond the paper: all, or some names; see docs/coverage.md
n_max: 100
models: all # or a list, such as [QCD-SU, dQED-S]
custom_models: {} # see docs/models.md
scans: {} # relic densities on grids, for the target `scans`; see docs/scans.md

grids:
  running:
    m: { min: 1e2, max: 1e7, per_decade: 12 } # GeV
    x: { min: 1, max: 1e7, per_decade: 20 }
  frozen: # at m = 1 GeV and alpha = 0.1; QED at x = 1 maps to x = 6e-3
    x: { min: 1e-3, max: 1e6, per_decade: 20 }

alpha_s: # five loops; scale-invariant quark masses in GeV
  alpha_mz: 0.1181
  m_z: 91.1876
  m_charm: 1.27
  m_bottom: 4.18
  m_top: 160

released_tables: null # a folder with some or all of the authors' tables, to compare with
garny_heisig_grid: null # the points of Figure 9 of arXiv:2112.01499, for check_garny_heisig
figure6_masses: [5e6, 1e7] # GeV, one panel each; the claims stay at these two

checks:
  interpolation_tolerance: 2e-3 # the workflow fails beyond it
  interpolation_samples: 24 # random masses, and random x at each
  reference_n_max: 300 # at the coldest points
  unitarity_n_max: 4000
  widths_per_decade: 4 # of Figure 6

masses_per_job: 21
results_dir: results
figures_dir: paper_figures
