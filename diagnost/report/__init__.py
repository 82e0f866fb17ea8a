"""Blocks → one HTML file with inline SVG, for the screen and for A4 paper."""
