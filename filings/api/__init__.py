"""Routes under /api/v1/. Each module lists its own in `urlpatterns`."""
