"""Print formulas and recurrences as a mathematician writes them.

The fields of a `Formula`, `Recurrence` or `PolynomialRecurrence` go in with a `Style`, which is
`TEXT` or `LATEX`, and a string comes out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from toolz import groupby

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Style(NamedTuple):
    """A notation: symbols, `str.format` templates, and functions for fractions and exponents."""

    minus: str
    at_least: str
    words: str  # for ordinary words within mathematics
    ceiling: str
    floor: str
    congruent: str
    line_break: str
    block: str  # for several lines together
    over: Callable[[str, str], str]
    power: Callable[[int], str]


def _over(top: str, bottom: str) -> str:
    """A fraction in plain text, with brackets round a side that has several terms."""
    return "/".join(f"({side})" if " " in side else side for side in (top, bottom))


TEXT = Style(
    "−", "n ≥ {}", "{}", "⌈{}⌉", "⌊{}⌋", "n ≡ {} (mod {})", "\n", "{}", _over,
    lambda k: str(k).translate(_SUPERSCRIPTS),
)  # fmt: skip
LATEX = Style(
    "-", r"n \ge {}", r"\text{{{}}}",
    r"\left\lceil {} \right\rceil", r"\left\lfloor {} \right\rfloor",
    r"n \equiv {} \pmod{{{}}}", r" \\ ", r"\begin{{array}}{{l}} {} \end{{array}}",
    r"\frac{{{}}}{{{}}}".format, "^{{{}}}".format,
)  # fmt: skip


def formula(start: int, steps: Sequence[Any], values: Sequence[Any], style: Style) -> str:
    """The closed form, from which n it holds, and the earlier values that differ from it."""
    period, words = len(steps), style.words.format
    lines: dict[int, tuple[Fraction, Fraction] | None] = {}  # the slope and the intercept
    for n in range(start, start + period):
        step = steps[n % period]
        slope = None if step is None else Fraction(step, period)
        lines[n % period] = None if slope is None else (slope, values[n - 1] - slope * n)

    def closed_form(n: int) -> Any:
        return (line := lines[n % period]) and line[0] * n + line[1]

    def spelled(value: Any) -> str:
        return words("none") if value is None else _line(Fraction(0), Fraction(value), style)

    since = words(" for ") + style.at_least.format(start)
    whole = all(
        closed_form(n) is None or closed_form(n).denominator == 1 for n in range(2 * period)
    )
    if single := whole and _rounded(list(lines.values()), style):
        rows = [f"f(n) = {single}{since}"]
    else:
        cases = groupby(lines.get, sorted(lines))
        rows = [
            f"f(n) = {_line(line[0], line[1], style) if line else words('none')}"
            + (words(" if ") + style.congruent.format(", ".join(map(str, residues)), period))
            * (period > 1)
            for line, residues in cases.items()
        ]
        rows[-1] += "," * (period > 1) + since
    differing = (n for n in range(1, start) if values[n - 1] != closed_form(n))
    exceptions = [f"f({n}) = {spelled(values[n - 1])}" for n in differing]
    if exceptions:
        rows[-1] += words(", and below that except ") + words(", ").join(exceptions)
    return _block(rows, style)


def recurrence(numerator: Sequence[int], denominator: Sequence[int], style: Style) -> str:
    """The recurrence, its initial terms, and the generating function."""
    words, start = style.words.format, max(len(numerator), len(denominator))
    terms: list[int] = []
    for n in range(start):
        known = sum(c * a for c, a in zip(denominator[1:], reversed(terms), strict=False))
        terms.append((*numerator, *[0] * start)[n] - known)
    earlier = ((-c, f"a(n {style.minus} {k})") for k, c in enumerate(denominator) if k)
    rows = [f"a(n) = {_sum(earlier, style)}{words(' for ')}{style.at_least.format(start)}"]
    if start > 1:
        rows[0] += words(", after ") + ", ".join(map(str, terms[1:]))
    top, bottom = (_sum(_monomials(side, style), style) for side in (numerator, denominator))
    rows.append(words("generating function ") + (top if bottom == "1" else style.over(top, bottom)))
    return _block(rows, style)


def polynomial_recurrence(
    terms: Sequence[Sequence[int]], denominator: Sequence[Sequence[int]], style: Style
) -> str:
    """The recurrence, with like coefficients gathered, and its initial `terms` but for D(0)."""
    groups: dict[tuple[int, ...], list[tuple[int, str]]] = {}
    for k, coefficient in enumerate(denominator):
        if k and coefficient:
            sign = 1 if coefficient[-1] > 0 else -1
            earlier = -sign, f"D(n {style.minus} {k})"
            groups.setdefault(tuple(sign * c for c in coefficient), []).append(earlier)
    parts = []
    for factor, members in groups.items():
        sign, text = members[0][0], _polynomial(factor, style)
        shared = _enclosed(_sum(((sign * s, name) for s, name in members), style), len(members))
        is_one = factor == (1,)
        parts += members if is_one else [(sign, f"{_enclosed(text, text.count(' ') + 1)} {shared}")]
    since = style.words.format(" for ") + style.at_least.format(len(terms))
    first = [f"D({n}) = {_polynomial(term, style)}" for n, term in enumerate(terms) if n]
    return _block([f"D(n) = {_sum(parts, style)}{since}", *first], style)


def _polynomial(coefficients: Sequence[int], style: Style) -> str:
    return _sum(_monomials(coefficients, style)[::-1], style)


def _monomials(coefficients: Sequence[int], style: Style) -> list[tuple[int, str]]:
    """Each coefficient with its power of x, lowest first."""
    powers = ("", "x", *("x" + style.power(k) for k in range(2, len(coefficients))))
    return list(zip(coefficients, powers, strict=False))


def _enclosed(text: str, count: int) -> str:
    """`text` in brackets, if its `count` of terms is more than one."""
    return f"({text})" if count > 1 else text


def _block(rows: list[str], style: Style) -> str:
    """The rows as lines, one below another."""
    return rows[0] if len(rows) == 1 else style.block.format(style.line_break.join(rows))


def _rounded(lines: list[Any], style: Style) -> str | None:
    """A single ceiling or floor that equals the line of every residue, or None if none does.

    Each line is (slope, intercept) or None, and must take whole values on its residue.
    """
    if len(lines) == 1 or None in lines or len({slope for slope, _ in lines}) > 1:
        return None
    slope, intercepts = lines[0][0], [intercept for _, intercept in lines]
    low, high = min(intercepts), max(intercepts)
    if high - low >= 1:
        return None
    shape, intercept = (style.ceiling, low) if abs(low) <= abs(high) else (style.floor, high)
    return shape.format(_line(slope, intercept, style))


def _line(slope: Fraction, intercept: Fraction, style: Style) -> str:
    """slope * n + intercept, over a common denominator."""
    bottom = math.lcm(slope.denominator, intercept.denominator)
    top = _sum([(int(slope * bottom), "n"), (int(intercept * bottom), "")], style)
    return top if bottom == 1 else style.over(top, str(bottom))


def _sum(terms: Iterable[tuple[int, str]], style: Style) -> str:
    """A signed sum of (factor, symbol) terms, without zero terms or factors of 1."""
    text = ""
    for factor, symbol in terms:
        if factor:
            sign = style.minus if factor < 0 else "+"
            text += f" {sign} " if text else sign * (factor < 0)
            text += symbol if symbol and abs(factor) == 1 else f"{abs(factor)}{symbol}"
    return text or "0"
