"""The three programs. Each has its command, its input files and its report."""
