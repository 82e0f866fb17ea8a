"""Wear forecasts: when does a drifting parameter reach its limit?"""
