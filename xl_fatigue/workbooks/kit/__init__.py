"""Writes a template from its declaration. `layout.py` says what a template declares."""
