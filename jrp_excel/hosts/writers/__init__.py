"""Sheets and order lines to files."""
