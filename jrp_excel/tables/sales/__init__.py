"""A table of sales, in any of its shapes, to units by product and day."""
