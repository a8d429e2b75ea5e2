"""Rule grammars, their parsers and their conversions. Searching a corpus imports none of this."""
