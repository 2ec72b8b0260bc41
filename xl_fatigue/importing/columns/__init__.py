"""Step 3: which column of a table holds what."""
