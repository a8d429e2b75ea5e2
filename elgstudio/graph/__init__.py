"""Graphs as they are drawn: boxes and links, the .grf format, and the syntax of a box."""
