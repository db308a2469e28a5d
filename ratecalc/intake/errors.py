class UnreadableFile(Exception):
    """A file cannot be used. The message gives its sender the cause and the remedy."""
