class Refused(Exception):
    """A move that is not allowed in the present state. The message is for the user."""
