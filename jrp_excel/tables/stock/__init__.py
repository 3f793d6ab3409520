"""A table of stock to lots: on the shelf, with their age if it is known, or on their way."""
