"""What the buttons of the JRP tab do, once `jrp_udfs.macros` has found the workbook."""
