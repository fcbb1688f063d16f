"""Learning from corrections, and from everyday use."""
