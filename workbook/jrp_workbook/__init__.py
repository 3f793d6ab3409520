"""The add-in: its VBA and ribbon, its builder and its installer."""
