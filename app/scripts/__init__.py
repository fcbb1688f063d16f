"""The user's own Python, which runs in a process of its own."""
