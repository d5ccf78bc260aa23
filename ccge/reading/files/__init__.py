"""In: paths, bytes or DataFrames. Out: sheets of cells, within limits on their size."""
