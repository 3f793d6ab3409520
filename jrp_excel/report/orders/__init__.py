"""What a buyer reads of an order and of a replay."""
