"""Fits the scorers to one voice."""
