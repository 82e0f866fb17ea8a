"""Logic models: from which block feeds which, to where the test points go."""
