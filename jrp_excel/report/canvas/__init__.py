"""Sheets as plain data, and their layout. It knows no product."""
