"""The common computation, in km, s and rad. No click, printing or files."""
