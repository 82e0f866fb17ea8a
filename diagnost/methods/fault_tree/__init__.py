"""Fault trees: which failures bring the system down, and how likely is that?"""
