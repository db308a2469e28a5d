"""Background jobs: the queue and worker that all kinds share, and the analysis itself."""
