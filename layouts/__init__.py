"""What the dashboard looks like. In: a View, which is what a link says, and results. Out: components and files."""
