"""`ratecalc.check`, `ratecalc.diff` and their results: what a notebook and the command call."""
