"""True Pareto fronts for two objectives."""
