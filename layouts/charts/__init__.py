"""The theme and the kinds of figure. In: numbers and labels. Out: Plotly figures as dicts, and `Chart`s."""
