"""Which verdicts survive other seeds, readings and yardsticks. docs/reproduction.md gives the methods."""
