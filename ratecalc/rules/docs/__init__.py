"""The `docs.*` rules: what a filing must include."""
