"""The rate review engine: files in, findings out."""

from ratecalc.moved import finder as _finder

# Stored with every analysis. Raise it when a reader, formula or rule changes its results.
ENGINE_VERSION = "2"

_finder.install()
