"""Open economies joined by trade. In: tariffs by pair and good, productivity and taxes. Out: each country's results.

Each country's own equations are those of `open`, in units of its own wage w, where its e is 1/w. Only trade is new.
"""
