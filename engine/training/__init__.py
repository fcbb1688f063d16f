"""Builds the shipped models from a corpus. Nothing else in the engine imports this."""

STAGES = ("head", "gaussians", "network", "phones", "confidence")
