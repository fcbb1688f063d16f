"""Where the user is at work: the focused window, its kind, its names, and what can be said there."""
