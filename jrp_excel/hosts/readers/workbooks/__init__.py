"""The workbook formats."""
