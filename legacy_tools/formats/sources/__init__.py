"""The files that states come from: one reader for each format, and their recognition."""
