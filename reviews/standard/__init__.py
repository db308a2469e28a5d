"""What the Department asks with every filing: standard questions, and a checklist."""
