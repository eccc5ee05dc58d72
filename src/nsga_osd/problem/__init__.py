"""The instance and its generators."""
