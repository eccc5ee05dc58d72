# The first two use knowledge of the knapsack problem that the paper's algorithms do not.
title: A stronger algorithm
study: stronger
other_reading: none
sweeps: []
algorithms: [moead_guided, moead_weighted, nsga2_osd, moead_zhang, moead_ishibuchi]
