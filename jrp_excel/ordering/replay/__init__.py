"""The last weeks lived again, with these orders and with two other ways to order."""
