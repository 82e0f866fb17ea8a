"""Ishikawa diagrams: the possible causes of one effect, on the bones of a fish."""
