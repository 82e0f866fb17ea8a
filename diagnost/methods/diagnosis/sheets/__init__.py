"""A matrix as a spreadsheet, with diagnoses in rows and signs in columns, and back."""
