"""Making a workbook for a user: from a template, from a lab's file, or from an earlier format."""
