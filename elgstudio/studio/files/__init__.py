"""Open files: their values and histories, saving, recovery, and the project around them."""
