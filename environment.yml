# A thin wrapper around the pip install:  conda env create -f environment.yml
name: bsffast
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[workflow]
