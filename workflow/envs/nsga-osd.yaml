# The one environment of Snakemake and of every rule. conda resolves the paths from this folder.
name: nsga-osd
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.11
  - pip
  - pip:
      - highspy==1.16.1
      - matplotlib==3.11.2
      - moocore==0.3.2
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - pymoo==0.6.2
      - scipy==1.17.1
      - snakemake==9.27.2
      - --constraint ../../constraints.txt
      - --editable ../..
