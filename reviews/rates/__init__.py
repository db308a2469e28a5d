"""Reading approved rates: who sees which, and what a household would pay."""
