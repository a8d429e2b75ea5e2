"""Languages, corpora and grammars: the files that a user names, made ready to search."""
