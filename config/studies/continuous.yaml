# OSD on pymoo's continuous benchmarks, with pymoo's own operators. Needs the pymoo extra.
title: ZDT and DTLZ
study: continuous
other_reading: none
sweeps: []
seeds: 10
population: 100
evaluations: 20000
figures: summary
instances:
  - {name: ZDT1, pymoo: {problem: zdt1, origin: [1.1, 1.1]}}
  - {name: ZDT2, pymoo: {problem: zdt2, origin: [1.1, 1.1]}}
  - {name: ZDT3, pymoo: {problem: zdt3, origin: [1.1, 1.1]}}
  - {name: DTLZ2, pymoo: {problem: dtlz2, origin: [1.1, 1.1, 1.1]}}
  - {name: DTLZ7, pymoo: {problem: dtlz7, origin: [1.1, 1.1, 6.6]}}
algorithms: [nsga2_osd, nsga2]
