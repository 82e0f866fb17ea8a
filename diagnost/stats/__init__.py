"""Statistics that several methods share. No study, block or sheet is known here."""
