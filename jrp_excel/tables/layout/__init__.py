"""Headers, columns, data rows and totals of any table. It knows no product."""
