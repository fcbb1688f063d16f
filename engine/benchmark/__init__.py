"""Measurements, each run as `python -m engine.benchmark.NAME`. Nothing else imports this."""
