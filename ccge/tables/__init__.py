"""Input-output tables: reading them, and repairing them for estimation."""
