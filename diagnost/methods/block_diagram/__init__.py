"""Reliability block diagrams: how reliable is the whole, given its parts?"""
