"""The `law.*` rules: what federal and state law require."""
