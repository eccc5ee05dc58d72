# Every table and figure on a tiny budget, to try the machinery. The results say nothing about the paper.
title: A quick trial
seeds: 4
evaluations: 4000
population: 40
other_reading: none
sweeps:
  - {algorithm: nsga2_osd, instance: knapsack.500.2, alpha: [0, 0.5, 1], population: [20, 40]}
  - {algorithm: moead_zhang, instance: knapsack.500.2, alpha: [1, 1.2], population: [40]}
  - {algorithm: moead_ishibuchi, instance: knapsack.500.2, alpha: [0, 3], population: [40]}
