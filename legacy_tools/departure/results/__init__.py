"""A verified optimum in the user's frame and units, and what they should know about it."""
