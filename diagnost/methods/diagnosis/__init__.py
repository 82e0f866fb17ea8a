"""Bayesian diagnosis: from the signs to the fault, and what to check next."""
