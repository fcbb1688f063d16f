"""A handler for each kind of action. One that leaves an action out fails the type check."""
