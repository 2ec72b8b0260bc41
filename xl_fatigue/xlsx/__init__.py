"""Opening, reading and patching a workbook file. It evaluates nothing."""
