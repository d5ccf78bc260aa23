"""The pages, a module or a folder each. In: a View and its results. Out: components. Nothing here solves."""
