"""The screen of a technician at the machine."""
