"""Figures, keys, units, cells and algebra. Nothing here knows of insurance."""
