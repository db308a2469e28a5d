"""Analysis jobs: queueing them, running them, and keeping their results."""
