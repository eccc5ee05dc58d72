# The comparison with three and four knapsacks. NSGA-III and SPEA2 need the pymoo extra.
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
  # pymoo's SPEA2 takes minutes for the full budget, so this group has a tenth of it.
  - {<<: &short {group: short, evaluations: 40000}, name: "NSGA-III, short", pymoo: nsga3}
  - {<<: *short, name: "SPEA2, short", pymoo: spea2, seeds: 5}
  - {<<: *short, name: "OSD, n + 1 regions, short", algorithm: nsga2_osd, regions: best, after_alpha: ordinary}
  - {<<: *short, name: "Textbook NSGA-II, short", algorithm: nsga2}
  - {<<: *short, name: "MOEA/D Ishibuchi, short", algorithm: moead_ishibuchi}
  - {<<: *short, name: "MOEA/D guided, short", algorithm: moead_guided}
