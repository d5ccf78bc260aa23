"""In: a table with the same sectors across and down. Out: its `Flows`, with no total counted twice."""
