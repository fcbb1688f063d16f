"""Editing by voice as a pure step: from a field's text and an edit to the change that does it."""
