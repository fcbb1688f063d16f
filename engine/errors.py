"""The one kind of error that is meant for users."""


class DemivoxError(Exception):
    """A fault that a user can mend. Its text is one complete message: what, where and why."""
