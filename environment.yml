# In this folder:  conda env create -f environment.yml && conda activate bsffast
# The versions are those of constraints.txt. Snakemake and rundec are not on conda-forge, so pip adds them.
name: bsffast
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - numpy=2.4.6
  - scipy=1.17.1
  - numba=0.68.1
  - pandas=3.1.2
  - matplotlib-base=3.11.2
  - filelock=4.6.1
  - threadpoolctl=3.8.0
  - tqdm=4.70.2
  - joblib=1.6.0
  - jsonschema=4.26.0
  - pyyaml=6.0.5
  - pip
  - pip:
      - rundec==0.7
      - snakemake[reports]==9.27.1
      - --constraint constraints.txt
      - --editable .[workflow]
