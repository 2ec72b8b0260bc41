"""Step 1: a text file or a workbook, as rows of cells. No header has a meaning yet."""
