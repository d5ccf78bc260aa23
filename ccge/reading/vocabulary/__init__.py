"""What statistical offices call things. In: a label or a title. Out: its role, or its year, money and prices."""
