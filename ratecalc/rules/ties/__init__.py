"""The `tie.*` rules: two statements of one fact must agree."""
