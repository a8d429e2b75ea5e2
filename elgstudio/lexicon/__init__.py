"""Dictionary entries, masks, word lists, and what they say of a text."""
