"""Backups: one zip of every row and document, which either database can take back."""


class BackupError(Exception):
    """The message is for the operator."""
