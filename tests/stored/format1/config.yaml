# A config with every key of format 1. It, and the tables beside it, must keep working unchanged.
conventions: paper
n_max: 6
models: [dQCD-S]
custom_models:
  running-su2:
    colours: 2
    spin: 0
    charge: 1/3
    transitions: true
    coupling: { flavours: 1, alpha: 0.1, scale: 1e3, ir_scale: 10, loops: 2 }
    schemes: [plateau]
    grid:
      m: { min: 1e3, max: 1e5, per_decade: 2 }
      x: { min: 10, max: 1e4, per_decade: 4 }
  charged-su4: { colours: 4, spin: 1/2, charge: 1, coupling: 0.05 }
  doubly: { colours: 1, spin: 0.5, charge: 2, triplet_decay_ratio: 0.5, coupling: SM }
grids:
  running:
    m: { min: 1e2, max: 1e7, per_decade: 1 }
    x: { min: 1, max: 1e7, per_decade: 2 }
  frozen:
    x: { min: 1, max: 1e4, per_decade: 5 }
alpha_s: { alpha_mz: 0.1181, m_z: 91.1876, m_charm: 1.27, m_bottom: 4.18, m_top: 160 }
released_tables: null
checks:
  interpolation_tolerance: 0.05
  interpolation_samples: 3
  reference_n_max: 12
  unitarity_n_max: 300
  widths_per_decade: 1
masses_per_job: 16
results_dir: results
figures_dir: paper_figures
