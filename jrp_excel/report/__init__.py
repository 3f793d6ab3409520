"""Plans in, host-neutral sheets out."""
