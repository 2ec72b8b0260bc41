"""Reading a lab's CSV or .xlsx export, or a workbook of an earlier format, into a template's entries."""
