"""95/95 life, detail fatigue rating and equivalent initial flaw size, for spreadsheets and scripts."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from xl_fatigue.version import __version__ as __version__

if TYPE_CHECKING:
    from xl_fatigue.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """Load the mathematics on first use, so that `doctor` still runs where numpy is broken."""
        if name == "__all__" or not (name.startswith("_") or find_spec(f"{__name__}.{name}")):
            api = import_module("xl_fatigue.api")
            globals().update({public: getattr(api, public) for public in ["__all__", *api.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'xl_fatigue' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
