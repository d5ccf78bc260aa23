"""Estimation. In: `Tables`. Out: a Model, with its fits and backtests."""
