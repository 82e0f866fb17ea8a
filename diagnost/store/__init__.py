"""The knowledge base: load, validate, save, history, diff and merge."""
