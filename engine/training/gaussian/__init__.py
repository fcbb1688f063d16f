"""Trains the tied states, the flat Gaussians and the tree."""
