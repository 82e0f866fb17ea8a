"""Pareto analysis: the few categories that make most of the loss."""
