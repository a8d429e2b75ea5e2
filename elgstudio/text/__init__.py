"""Files decoded, alphabets, and texts cut into arrays of tokens."""
