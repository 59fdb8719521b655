"""A departure as the optimiser sees it: phases, their equations and the nonlinear program."""
