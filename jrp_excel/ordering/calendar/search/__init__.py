"""The search for a cheaper calendar: lots, each product's best path, and the delivery days."""
