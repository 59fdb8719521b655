"""`hyperbola --to`: targets from dates."""
