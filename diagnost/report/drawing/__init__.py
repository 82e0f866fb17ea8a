"""Charts and diagrams → SVG figures, each small enough to be read on one A4 page."""
