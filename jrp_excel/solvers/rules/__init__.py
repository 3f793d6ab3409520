"""Each product's range, checking a plan, and explaining a clash."""
