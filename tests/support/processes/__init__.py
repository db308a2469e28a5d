"""Real processes: servers, the running site and its clients."""
