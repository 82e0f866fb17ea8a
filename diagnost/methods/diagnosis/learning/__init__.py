"""A diagnosis study from a sheet of past cases alone, and its score on other cases."""
