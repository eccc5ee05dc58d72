# A small study. Paths are relative to this study's folder.
title: My study
seeds: 5
evaluations: 20000
population: 50

instances:
  - knapsack.100.2
  - {name: projects, path: projects.csv, capacities: [300, 40], front: exact}

algorithms:
  - {algorithm: nsga2_osd, alpha: 0.5}
  - moead_zhang
  - {name: Random greedy, function: "random_greedy:solve", parameters: {noise: 0.3}}
  # - {name: Another tool, fronts: their_fronts}  # their_fronts/INSTANCE/ holds one file a run
