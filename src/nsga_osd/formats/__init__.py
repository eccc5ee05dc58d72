"""Readers of instance and front files, one file a format."""
