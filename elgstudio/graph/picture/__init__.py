"""A graph lays itself out as `drawing` shapes, given a way to measure text."""
