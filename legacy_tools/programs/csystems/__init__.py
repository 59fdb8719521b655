"""The `csystems-batch` program."""
