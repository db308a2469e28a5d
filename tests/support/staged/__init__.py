"""A world with a filing in every state, for tests that visit every route."""
