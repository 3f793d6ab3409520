"""What follows from a plan: sensitivity and comparisons."""
