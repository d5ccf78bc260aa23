"""In: a symmetric table, a supply and use pair, or a social accounting matrix. Out: `Flows` between sectors."""
