# A run for a cluster: levels up to n = 300, on twice as many masses. docs/workflow.md has its cost.
n_max: 300
grids:
  running:
    m: { per_decade: 24 }
checks:
  reference_n_max: 600
masses_per_job: 4
results_dir: results/large
figures_dir: paper_figures/large
