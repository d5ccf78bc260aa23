"""Clean tables and what is done to them. In: `Tables`. Out: the same merged, repaired by period, or written."""
