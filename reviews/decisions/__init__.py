"""What a supervisor weighs before deciding, and the summary of a decision."""
