"""Pictures. Matplotlib is not thread-safe: the workflow draws in processes of their own."""
