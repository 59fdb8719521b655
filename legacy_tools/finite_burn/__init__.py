"""The finite-burn optimiser behind hyper-socs."""
