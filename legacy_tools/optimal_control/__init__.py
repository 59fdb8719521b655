"""Collocation, mesh refinement and the sparse program. Nothing here knows astrodynamics."""
