"""Learning from everyday use."""
