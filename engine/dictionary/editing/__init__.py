"""For the editor and `check`: changing a dictionary, and advice on it."""
