"""The finite-burn departure from a park orbit to a hyperbola."""
