"""The names and units that headers and options may use. Steps 2 to 4 look them up."""
