"""From the best phrase to the probability that it was really said."""
