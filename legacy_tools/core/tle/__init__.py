"""Two-line elements and the SGP4 model."""
