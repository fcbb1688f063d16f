"""Keys and the mouse: one back end for each kind of desktop."""
