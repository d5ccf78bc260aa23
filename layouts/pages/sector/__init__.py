"""The sector page: one sector's trade and its elasticities."""
