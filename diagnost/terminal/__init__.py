"""Blocks → lines of styled text, for commands and for the panes of the UI."""
