"""The jitted parts that algorithms are made of."""
