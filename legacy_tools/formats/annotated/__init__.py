"""Annotated input files, in which each value stands under its description."""
