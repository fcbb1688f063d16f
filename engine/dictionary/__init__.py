"""The dictionary format: phrases, and what each one does."""
