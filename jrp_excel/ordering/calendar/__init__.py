"""Dated orders in whole cases that keep the supplier's rules. `make` reads as the method."""
