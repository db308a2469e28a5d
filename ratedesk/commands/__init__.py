"""One module for each subcommand, each with `configure(parser)` and `run(arguments)`.

They import what they need inside `run`, so that `check` starts without Django.
"""
