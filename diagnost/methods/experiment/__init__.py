"""What screening and factorial studies share: factors, runs and run sheets. It is no kind."""
