"""How much of each product: a simple rule, tuned, and then improved on by looking ahead."""
