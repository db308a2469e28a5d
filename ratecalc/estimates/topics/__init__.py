"""The assumptions that get an opinion. Each module registers its own."""
