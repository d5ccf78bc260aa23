"""The World page: countries linked by trade, on a map, and one of them in detail."""
