"""Analyses of a model or an outcome. Those that `ccge` itself exports are the public ones."""
