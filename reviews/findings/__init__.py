"""A submission's findings as the two sides have dealt with them."""
