"""Matches arranged for people and for other programs."""
