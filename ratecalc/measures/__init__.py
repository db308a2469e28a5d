"""The figures that people quote, each defined once. `catalogue` lists them."""
