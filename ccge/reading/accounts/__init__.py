"""In: labelled blocks of numbers. Out: flows that balance, their sectors and their prices: the parts of `Tables`."""
