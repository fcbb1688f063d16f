"""Commands that are taught by sound."""
