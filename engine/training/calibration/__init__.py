"""Fits the confidence to what happens with held-out speakers."""
