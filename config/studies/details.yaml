# From as_written to calibrated: each choice alone, and each left out.
title: Which detail matters
study: details
other_reading: none
sweeps: []
reading: as_written
figures: summary
instances: [knapsack.500.2]
algorithms:
  - {name: "α = 0: as written", group: α = 0, algorithm: nsga2_osd, alpha: 0}
  - {name: "α = 0: only line above", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above}
  - {name: "α = 0: only regions stay", group: α = 0, algorithm: nsga2_osd, alpha: 0, after_alpha: regions}
  - {name: "α = 0: only region crowding", group: α = 0, algorithm: nsga2_osd, alpha: 0, crowding_scope: region}
  - {name: "α = 0: only raw crowding", group: α = 0, algorithm: nsga2_osd, alpha: 0, crowding_scale: raw}
  - {name: "α = 0: line above and regions stay", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above, after_alpha: regions}
  - {name: "α = 0: all but line above", group: α = 0, algorithm: nsga2_osd, alpha: 0, after_alpha: regions, crowding_scope: region, crowding_scale: raw}
  - {name: "α = 0: all but regions stay", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above, crowding_scope: region, crowding_scale: raw}
  - {name: "α = 0: all but region crowding", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above, after_alpha: regions, crowding_scale: raw}
  - {name: "α = 0: all but raw crowding", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above, after_alpha: regions, crowding_scope: region}
  - {name: "α = 0: all four (calibrated)", group: α = 0, algorithm: nsga2_osd, alpha: 0, nadir_line: above, after_alpha: regions, crowding_scope: region, crowding_scale: raw}
  - {name: "α = 0.5: as written", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5}
  - {name: "α = 0.5: only line above", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, nadir_line: above}
  - {name: "α = 0.5: only regions stay", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, after_alpha: regions}
  - {name: "α = 0.5: only region crowding", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, crowding_scope: region}
  - {name: "α = 0.5: only raw crowding", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, crowding_scale: raw}
  - {name: "α = 0.5: all but line above", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, after_alpha: regions, crowding_scope: region, crowding_scale: raw}
  - {name: "α = 0.5: all but regions stay", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, nadir_line: above, crowding_scope: region, crowding_scale: raw}
  - {name: "α = 0.5: all but region crowding", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, nadir_line: above, after_alpha: regions, crowding_scale: raw}
  - {name: "α = 0.5: all but raw crowding", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, nadir_line: above, after_alpha: regions, crowding_scope: region}
  - {name: "α = 0.5: all four (calibrated)", group: α = 0.5, algorithm: nsga2_osd, alpha: 0.5, nadir_line: above, after_alpha: regions, crowding_scope: region, crowding_scale: raw}
  - {name: "Zhang: as written", group: Zhang, algorithm: moead_zhang}
  - {name: "Zhang: only 5 neighbours", group: Zhang, algorithm: moead_zhang, neighbours: 5}
  - {name: "Zhang: only update when passed", group: Zhang, algorithm: moead_zhang, reference_update: when_passed}
  - {name: "Zhang: both (calibrated)", group: Zhang, algorithm: moead_zhang, neighbours: 5, reference_update: when_passed}
