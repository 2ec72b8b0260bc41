"""Reading a lab's CSV or .xlsx export into a template's entries."""
