"""Files for tests to read or upload: where they are, and how they are made."""
