"""Proven cheapest ordering plans for perishable goods."""

__version__ = "1.0.0"
