"""Structural grammars: Markov algorithms over labelled trees."""
