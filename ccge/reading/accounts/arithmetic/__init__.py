"""In: a block of numbers. Out: its body, its totals, and the signs and roles with which the other lines balance it."""
