"""Estimation: from repaired tables to a model."""
