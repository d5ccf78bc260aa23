"""What an estimated economy is. In: the estimator's arrays, or a model file. Out: `Parameters`, and unit costs.

It solves and estimates nothing.
"""
