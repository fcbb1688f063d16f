"""Help that is made from the dictionaries. It has no Qt in it."""
