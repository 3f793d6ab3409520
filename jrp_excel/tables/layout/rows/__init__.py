"""Which rows of a table are data: no notes, totals, repeats or blocks below it."""
