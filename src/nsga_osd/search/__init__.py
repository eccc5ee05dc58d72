"""The evolutionary algorithms and their jitted operators."""
