"""The FMEA worksheet, and the screens around it."""
