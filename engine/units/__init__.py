"""From readings to the states of the acoustic models."""
