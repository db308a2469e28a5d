"""The day's work: the queue, the clock, search, mail and the record."""
