"""Charts: the theme, the kinds of figure, and the card that shows one."""
