"""Celery tasks. All modules here are imported at start."""
