"""What Sales and Stock share: long tables of dated quantities, read a column at a time."""
