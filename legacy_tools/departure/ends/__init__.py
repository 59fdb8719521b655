"""Where a departure starts, where it must end, and what dates it."""
