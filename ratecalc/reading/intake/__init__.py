"""From uploaded bytes to grids and plain values. Nothing here knows what a filing is."""
