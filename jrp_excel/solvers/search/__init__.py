"""What every search shares: the choices, the best plan so far, and the best T for given k."""
