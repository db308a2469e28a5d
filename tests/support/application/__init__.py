"""Driving the application in the test's own process."""
