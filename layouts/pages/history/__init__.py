"""The history page. In: the economy solved between its periods. Out: that path, the restoration, and growth."""
