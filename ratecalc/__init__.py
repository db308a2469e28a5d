"""The rate review engine: files in, findings out."""

# Stored with every analysis. Raise it when a reader, formula or rule changes its results.
ENGINE_VERSION = "1"
