"""The three commands and the batch loop that they share."""
