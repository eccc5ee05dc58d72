"""True Pareto fronts. docs/exact.md gives the method."""
