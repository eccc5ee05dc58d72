"""From runs to measures, statistics, tables and verdicts."""
