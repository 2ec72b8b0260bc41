"""Step 4: the values of those columns, in our units, with their notes and doubts."""
