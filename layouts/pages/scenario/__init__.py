"""The scenario page, a module a tab."""
