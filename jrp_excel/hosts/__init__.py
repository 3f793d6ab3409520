"""Grids from, and sheets to, a file or a running Excel."""
