"""Frames, sidereal time and places on the Earth."""
