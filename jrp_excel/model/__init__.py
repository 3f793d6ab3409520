"""Products, settings and the cost integrals. No files, no Excel."""
