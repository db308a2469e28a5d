"""What the public is shown. Public views read from here, and from nothing else of a filing."""
