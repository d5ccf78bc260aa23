"""The sector page. In: a View that names a sector. Out: its trade, its kind and its elasticities."""
