# Instances and a problem that no setting was chosen on. The salesman needs the pymoo extra.
title: Other instances and problems
study: transfer
reading: [calibrated, as_written, refitted]
sweeps: []
seeds: 20
figures: summary
instances:
  - {name: conflicting-tight, generate: {items: 400, seed: 2001, correlation: -0.5, tightness: 0.25}, front: exact}
  - {name: conflicting-half, generate: {items: 400, seed: 2002, correlation: -0.5, tightness: 0.5}, front: exact}
  - {name: conflicting-loose, generate: {items: 400, seed: 2003, correlation: -0.5, tightness: 0.75}, front: exact}
  - {name: independent-tight, generate: {items: 400, seed: 2004, correlation: 0, tightness: 0.25}, front: exact}
  - {name: independent-half, generate: {items: 400, seed: 2005, correlation: 0, tightness: 0.5}, front: exact}
  - {name: independent-loose, generate: {items: 400, seed: 2006, correlation: 0, tightness: 0.75}, front: exact}
  - {name: correlated-tight, generate: {items: 400, seed: 2007, correlation: 0.5, tightness: 0.25}, front: exact}
  - {name: correlated-half, generate: {items: 400, seed: 2008, correlation: 0.5, tightness: 0.5}, front: exact}
  - {name: correlated-loose, generate: {items: 400, seed: 2009, correlation: 0.5, tightness: 0.75}, front: exact}
  - {name: 3-knapsacks, generate: {items: 400, knapsacks: 3, seed: 2010}}
  - {name: 4-knapsacks, generate: {items: 400, knapsacks: 4, seed: 2011}}
  - name: salesman-50
    salesman: {cities: 50, seed: 1}
    population: 100
    evaluations: 50000
    algorithms: [NSGA-II/OSD, Textbook NSGA-II]
algorithms: [nsga2_osd, nsga2, moead_zhang, moead_ishibuchi, global_wasfga]
