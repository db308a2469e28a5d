"""Actuarial methods that support a review, as plain functions. See docs/second-opinion.md."""


class TooThin(Exception):
    """The data do not support a number. The message says why, as a sentence for the reviewer."""
