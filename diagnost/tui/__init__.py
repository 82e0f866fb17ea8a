"""The screens. They hold no mathematics: they send edits to the session, and draw blocks."""
