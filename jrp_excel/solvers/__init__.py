"""From one supplier's products to a plan and its bound."""
