"""What is declared about a cell function. Wrappers, wizard help and the reference come from this."""

from collections.abc import Callable
from dataclasses import dataclass

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.errors import Result
from xl_fatigue.cells.parameters import Parameter
from xl_fatigue.text import Text


@dataclass(frozen=True)
class Example:
    """A call with a known answer. In `arguments` a list is a column of cells and None is skipped."""

    arguments: tuple[object, ...]
    expected: float | str | list[list[float | str]]
    source: str
    tolerance: float = 1e-6


@dataclass(frozen=True)
class Function:
    name: str
    help: Text
    parameters: tuple[Parameter, ...]
    example: Example
    compute: Callable[[Arguments], Result]
    # The range in which the result holds. Every function that Python exports has it.
    holds: Text | None = None
    # Other names for `call`, `eval` and `calc`. They may be cell addresses, so VBA and Basic skip them.
    aliases: tuple[str, ...] = ()
    # It ends the message of every error, for a function that is often mistaken for another.
    advice: Text | None = None

    @property
    def signature(self) -> str:
        """As help shows it, with optional arguments in brackets."""
        names = (f"[{one.name}]" if one.optional else one.name for one in self.parameters)
        return f"{self.name}({', '.join(names)})"
