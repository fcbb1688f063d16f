"""`demivox doctor --try`: built-in recordings, through the real loop, into a window of its own."""
