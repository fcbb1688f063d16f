"""Words that are read from a window's picture, for programs that do not show their controls."""
