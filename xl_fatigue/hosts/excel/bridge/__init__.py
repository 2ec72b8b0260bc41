"""What runs inside a call from the add-in."""
