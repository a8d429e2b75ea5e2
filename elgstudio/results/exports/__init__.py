"""Hits as files for other programs. In each format, the corpus's text stays text."""
