"""Which products share a supplier, and each supplier's own terms."""
