"""Reading tables as people have them. In: files, bytes or DataFrames. Out: `Tables`, or an error that says what to do.

The stages are `files`, `blocks` and `accounts`.
"""
