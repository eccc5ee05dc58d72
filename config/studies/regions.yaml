# Can OSD be made to work with three and four objectives? This chooses; objectives.yaml judges.
title: Other regions for more objectives
study: regions
other_reading: none
sweeps: []
seeds: 5
figures: summary
instances:
  - {name: generated-3, generate: {items: 400, knapsacks: 3, seed: 3001}}
  - {name: generated-4, generate: {items: 400, knapsacks: 4, seed: 3002}}
algorithms: [nsga2, nsga2_osd]
variants:
  - group: regions
    algorithm: nsga2_osd
    vary: {regions: [subsets, best, worst], outer_share: [1, 0.5, 0.25], after_alpha: [regions, ordinary]}
