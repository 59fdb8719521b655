"""What the programs read and write: annotated files, Fortran numbers, tables, OEM."""
