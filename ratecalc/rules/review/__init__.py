"""The `review.*` rules: questions that an actuary would ask of the assumptions."""
