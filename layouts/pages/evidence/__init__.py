"""The evidence page. In: the stored findings, and this economy's backtests. Out: how far to trust the model."""
