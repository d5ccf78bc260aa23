"""What every floor uses. In: users' numbers and the package's own. Out: checked values, text and errors."""
