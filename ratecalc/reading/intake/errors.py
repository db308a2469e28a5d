ENCRYPTED = "It is protected by a password. Save a copy without one and upload that."
DAMAGED = "It is damaged or incomplete. Open it, save it again and upload the new copy."


class UnreadableFile(Exception):
    """A file cannot be used. The message gives its sender the cause and the remedy."""
