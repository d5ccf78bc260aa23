"""The history page: the way between the two periods, how well each technology restores them, and growth."""
