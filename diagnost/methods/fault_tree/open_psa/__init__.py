"""The Open-PSA Model Exchange Format: the part of it that describes fault trees."""
