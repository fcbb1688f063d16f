"""Samples in, recognitions out. No devices, threads or windows. The public API is `app.api`."""
