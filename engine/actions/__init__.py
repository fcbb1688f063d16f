"""What a phrase can do, and how that is written."""
