# Every rule, table and figure on a tiny budget, to try the machinery.
# The results say nothing about the paper.
title: A quick trial
seeds: 4
evaluations: 4000
population: 40
other_reading: none
instances:
  - knapsack.250.2
  - knapsack.500.2
  - knapsack.750.2
  - {name: small, generate: {items: 30}, front: exact}
algorithms:
  - {algorithm: nsga2_osd, alpha: 0.5}
  - {algorithm: nsga2_osd, alpha: 0, name: NSGA-II}
  - moead_zhang
  - moead_ishibuchi
  - global_wasfga
  - {name: Random greedy, function: "examples.random_greedy:solve"}
sweeps:
  - {algorithm: nsga2_osd, instance: knapsack.500.2, alpha: [0, 0.5, 1], population: [20, 40]}
  - {algorithm: moead_zhang, instance: knapsack.500.2, alpha: [1, 1.2], population: [40]}
  - {algorithm: moead_ishibuchi, instance: knapsack.500.2, alpha: [0, 3], population: [40]}
