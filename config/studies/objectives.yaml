# The comparison with three and four knapsacks. NSGA-III and SPEA2 need the pymoo extra, and take most of the time.
title: Three and four objectives
study: objectives
other_reading: none
sweeps: []
seeds: 10
instances: [knapsack.500.3, knapsack.500.4]
algorithms:
  - nsga2_osd
  - {name: "OSD, n + 1 regions", algorithm: nsga2_osd, regions: best, after_alpha: ordinary}  # from regions.yaml
  - nsga2
  - {algorithm: nsga2_osd, alpha: 0, name: NSGA-II}
  - moead_zhang
  - moead_ishibuchi
  - global_wasfga
  - moead_guided
  - {name: NSGA-III, pymoo: nsga3, seeds: 5}
  - {name: SPEA2, pymoo: spea2, seeds: 5}
