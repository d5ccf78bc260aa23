"""The model files that ship with ccge, and the command that rebuilds them. In: tables. Out: the files here."""
