"""Packets: a filing's documents printed into one PDF or text, as the Department publishes them."""
