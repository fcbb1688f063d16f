"""The dictionary editor."""
