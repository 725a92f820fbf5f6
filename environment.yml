# In this folder:  conda env create -f environment.yml && conda activate bsffast
# conda gives the interpreter, and pip the pinned packages. conda-forge's builds may lag behind the pins,
# and link another BLAS than the one behind the committed results.
name: bsffast
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[workflow]
