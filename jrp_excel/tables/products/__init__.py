"""What the product table's columns mean, and whether they make sense."""
