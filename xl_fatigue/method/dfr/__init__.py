"""The detail fatigue rating: from tests, and in design."""
