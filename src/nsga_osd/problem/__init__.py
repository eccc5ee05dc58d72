"""The instance, its file formats, its generators and its download."""
