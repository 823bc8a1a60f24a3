"""Numbers as people read them."""

import re
from math import floor, isfinite, log10

Value = str | float | None


def shown(value: Value, places: int | None = 0) -> str:
    """Grouped and rounded; empty where there is no value."""
    if value is None or isinstance(value, str):
        return value or ""
    if not isfinite(value):
        return ""
    if places is None:
        return f"{value:g}"
    text = f"{value:,.{places}f}"
    return text.removeprefix("-") if not text.strip("-0.") else text


def rounded(value: float) -> str:
    """For a sentence, in three figures: 359 million, 12,400."""
    short = float(f"{value:.3g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(short) >= size:
            return f"{short / size:g} {word}"
    return shown(short)


def places_for(largest: float) -> int:
    """Enough decimals to show about five figures of the largest value in a column."""
    return next(
        (places for places, size in enumerate((1e4, 1e3, 1e2, 10, 1)) if largest >= size), 5
    )


def as_text_cell(text: str) -> str:
    """So that a spreadsheet which opens or pastes it does not take it for a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else text


def without_flags(text: str) -> str:
    """For the window and the page, where an option of the command line means nothing."""
    return re.sub(r" \((?:mend )?--[\w-]+(?: [\w=.-]+)?\)", "", text)


def planning_step(value: float, years_ahead: float, is_placeholder: bool = False) -> float:
    """The power of ten to round a projected figure to: no more than its likely error.

    That is taken as 2 % in the base year, and half a point more for each year ahead; and as
    twice that, where a ratio is a placeholder.
    """
    error = abs(value) * (0.02 + 0.005 * years_ahead) * (1 + is_placeholder)
    return float(10 ** max(floor(log10(error / 2)), 0)) if error > 0 else 1.0


def to_step(value: float, step: float) -> float:
    return round(value / step) * step if isfinite(value) else value


def for_xml(text: str) -> str:
    """Without the characters of which one would spoil a whole workbook or drawing."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "", text)
