"""A grid that is typed into as a spreadsheet is, and that only ever draws the visible rows."""
