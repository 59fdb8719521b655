"""The forces other than the thrust and the point mass of the central body."""
