"""The exact search under a capacity or a minimum order value."""
