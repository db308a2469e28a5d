"""What changed between two submissions, and what each change did to the rate."""
