"""The screen that most kinds share: steps, a form, a grid and the live result."""
