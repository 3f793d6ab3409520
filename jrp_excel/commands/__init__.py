"""The parts of the command line. Only ``cli`` imports them."""
