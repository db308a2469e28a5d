"""Earlier years' approved filings, loaded in bulk so that a first season has a history."""
