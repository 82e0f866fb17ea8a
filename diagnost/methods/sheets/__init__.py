"""What the kinds share in reading and writing sheets."""
