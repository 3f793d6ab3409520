"""Bring each product's demand, prices, pack and limits to one unit, or refuse with the cause."""
