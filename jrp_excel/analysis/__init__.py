"""What follows from a plan: sensitivity, comparisons, the order calendar."""
