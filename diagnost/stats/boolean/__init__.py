"""Exact analysis of a Boolean function of independent events, by decision diagrams.

formula → modules → one diagram for each (bdd, ordering) → solution → chances and minimal sets.
"""
