"""In: price files or constant-price tables. Out: price indices, and doubts about units and bases."""
