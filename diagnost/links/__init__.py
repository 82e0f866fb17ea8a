"""What crosses studies. The rest of the program sees it through `linked`."""
