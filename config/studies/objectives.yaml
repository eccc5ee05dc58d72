# The paper's comparison with three and four knapsacks.
title: Three and four objectives
study: objectives
other_reading: none
sweeps: []
seeds: 10
instances: [knapsack.500.3, knapsack.500.4]
