"""Pure functions from results to components and figures."""
