"""The subcommands of `nsga-osd`. They import heavy libraries only when they run."""
