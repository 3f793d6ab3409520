"""Grids from, and sheets to, a running Excel, through xlwings."""
