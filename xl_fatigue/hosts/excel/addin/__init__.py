"""The add-in's VBA, and its building."""
