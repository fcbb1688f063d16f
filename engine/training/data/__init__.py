"""The corpus, its alignment, and the rooms and noises that it is heard in."""
