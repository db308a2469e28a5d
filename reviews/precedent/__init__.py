"""What the Department asked before, and what issuers answered."""
