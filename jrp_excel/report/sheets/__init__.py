"""A module for each sheet."""
