"""The exact search for rules that concern one product each."""
