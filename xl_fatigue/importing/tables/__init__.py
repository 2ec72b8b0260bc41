"""Step 2: where the table is in a grid."""
