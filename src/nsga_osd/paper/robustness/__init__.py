"""Which verdicts survive other seeds, readings and yardsticks. docs/robustness.md gives the methods."""
