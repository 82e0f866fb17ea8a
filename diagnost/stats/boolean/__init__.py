"""Exact analysis of a Boolean function of independent events, by decision diagrams.

formula → modules → a diagram for each (ordering, race, bdd) → chances and minimal sets.
A diagram that grows large is finished with numpy (bulk, layers).
"""
