"""One folder for each kind of study, and the contract that they all keep."""
