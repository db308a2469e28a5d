"""What the review's pages and API share: look-ups, forms and charts."""
