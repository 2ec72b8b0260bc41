"""Reading a lab's CSV or .xlsx export into the columns of a template's entry table."""

from xl_fatigue.importing.reader import Entries, read_entries

__all__ = ["Entries", "read_entries"]
