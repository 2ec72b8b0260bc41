"""A text file or a workbook, as rows of cells."""
