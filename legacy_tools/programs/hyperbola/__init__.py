"""The `hyperbola` program."""
