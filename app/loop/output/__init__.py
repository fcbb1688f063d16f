"""Carries requests out, on the thread that owns the desktop."""
