"""What the commands share: reading their paths, and writing to a terminal."""
