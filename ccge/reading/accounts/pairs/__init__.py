"""In: a use table and its supply table. Out: `Flows` between industries, at basic prices."""
