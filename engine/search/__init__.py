"""From the scores of states to the best phrase, keyword or phone string."""
