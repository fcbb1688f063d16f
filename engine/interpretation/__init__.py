"""From the scores of an utterance to what was said, whether it is over, and whether to act on it. Start at `rules`."""
