"""From a config to cells, runs and run files."""
