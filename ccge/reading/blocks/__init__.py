"""In: sheets. Out: labelled blocks of numbers, and lists of text. Nothing here knows what must balance."""
