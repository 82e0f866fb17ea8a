"""Blocks: what a result looks like, apart from any screen or page. No method is known here."""
