"""What block diagrams and fault trees share. It is not a kind of study itself."""
