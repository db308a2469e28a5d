"""People, carriers, filings, submissions, documents, plans and analysis jobs."""
