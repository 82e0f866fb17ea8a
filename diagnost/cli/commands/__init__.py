"""One module for each command or family of commands. All of them are found and loaded."""
