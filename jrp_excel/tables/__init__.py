"""Grids of cells in, a checked problem out: one reader for files, live ranges and formulas."""
