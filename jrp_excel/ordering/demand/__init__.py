"""What will be asked for: the forecast, its uncertainty, and courses that demand may take."""
