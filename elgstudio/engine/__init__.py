"""The search: one matcher that is always right, and a scanner that spares it work."""
