"""In: one publisher's own files or objects. Out: what the other stages can't tell from the numbers alone."""
