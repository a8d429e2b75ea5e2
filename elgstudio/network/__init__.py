"""Graphs with their subgraphs: checked, then compiled to a recursive transition network."""
