"""The error that every kind of bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. Each line of the message names a place and a cause."""
