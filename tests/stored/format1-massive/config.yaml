# The keys that massive bosons, spin triplets and scans added to format 1. They must keep working.
n_max: 3
models: []
custom_models:
  photon:
    { colours: 1, spin: 1/2, coupling: 0.1, boson_mass: 1, triplet_decays: true, grid: { m: { min: 2e3, max: 3e3, per_decade: 20 } } }
  five:
    { colours: 2, representation: 5, spin: 1/2, self_conjugate: true, coupling: weak, grid: { m: { min: 1e4, max: 2e4, per_decade: 20 } } }
scans:
  plane:
    model: S3M_uR
    grid:
      m: { min: 500, max: 1000, count: 3, spacing: linear }
      yukawa: [0.5, 1]
      splitting: 20
    options: { sommerfeld: false }
    points_per_job: 4
  strip: { model: { colours: 3, representation: 6 }, grid: { m_chi: 1e3 }, solve: splitting }
