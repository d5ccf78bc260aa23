"""What pages share. In: a View, charts, tables and text. Out: controls, cards, grids and notices."""
