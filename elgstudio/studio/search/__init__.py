"""Searching from the window: what to search, the job that does it, and its concordance."""
