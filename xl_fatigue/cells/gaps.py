"""Values that numpy masks or pandas lacks. Neither pandas nor `numpy.ma` is imported to find them."""

from typing import Any

import numpy as np

from xl_fatigue.method.checks import Flags


def is_pandas(value: object) -> bool:
    return hasattr(value, "isna")


def is_masked_array(value: object) -> bool:
    return isinstance(value, np.ndarray) and hasattr(value, "mask")


def gaps_in(value: Any) -> Flags | None:
    """Which values are missing; None for a kind of argument that cannot say."""
    if is_pandas(value):
        return np.asarray(value.isna())
    return np.ma.getmaskarray(value) if is_masked_array(value) else None


def pandas_cells(value: Any) -> Any:
    """An array in which NaN, NA and NaT are blanks, since pandas reads an empty cell as one of those."""
    return np.where(value.isna(), np.array(None), np.asarray(value, dtype=object))


def under_its_titles(value: Any) -> object:
    """For pandas, the cells after the names of their columns, which stand for a sheet's header."""
    if not is_pandas(value):
        return value
    titles = value.columns if value.ndim == 2 else [getattr(value, "name", None)]
    return [*(title for title in titles if isinstance(title, str)), *pandas_cells(value).flat]
