"""Minimum-risk thresholds: at what reading do we take the machine out of service?"""
