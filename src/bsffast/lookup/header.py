"""A table's header, which decides the order of its columns."""

import re

COLUMNS = ("m", "x", "sigma_v")
_NAMES = {
    "m": re.compile(r"m|m[xq]|mass|masse?s|mdm|mmed|mediatormass"),
    "x": re.compile(r"x|(x=)?m/t|xs?values?"),
    "sigma_v": re.compile(r"(sig(ma)?|σ)v?(eff)?(bsf)?|sv(eff)?|xs(ec)?|crosssection|value"),
}
_UNITS = {"m": {"gev"}, "x": {"1", "m/t"}, "sigma_v": {"gev-2", "1/gev2", "gev2"}}
_OTHER_QUANTITY = re.compile(r"t|temp(erature)?|(log|ln).*|m2.*|1/x|t/m")
_UNIT = re.compile(
    r"(?P<name>.+?)[\s_/,(\[]+(?:in )?"
    r"(?P<unit>(?:1/)?(?:[kmgt]?ev|[pfnm]b|cm)(?![a-z])[^)\]]*)[)\]]?",
    re.IGNORECASE,
)
_DECORATION = re.compile(r"\\(langle|rangle|mathrm|rm|text)|[\s_<>⟨⟩${}\\^*·,\"'()\[\]]")
_SUPERSCRIPTS = str.maketrans("⁻²³−", "-23-")


def _plain(text: str) -> str:
    return _DECORATION.sub("", text.translate(_SUPERSCRIPTS).lower())


def _column(field: str) -> tuple[str | None, str]:
    """Which of COLUMNS a field names, and its unit."""
    name, unit = parts.group("name", "unit") if (parts := _UNIT.fullmatch(field.strip())) else (field, "")
    name = _plain(name)
    if _OTHER_QUANTITY.fullmatch(name):
        return "other", unit
    return next((column for column, spellings in _NAMES.items() if spellings.fullmatch(name)), None), unit


def names_every_column(fields: list[str]) -> bool:
    """Whether each of COLUMNS is named."""
    return {_column(field)[0] for field in fields} >= set(COLUMNS)


def column_order(fields: list[str]) -> list[int] | None:
    """Where m, x and sigma_v stand among these fields; None for a title, or a header that says nothing.

    Raises:
        ValueError: For a header with other units or quantities, or one that leaves the order in doubt.
    """
    columns, units = zip(*map(_column, fields), strict=True)
    found = [column for column in columns if column in COLUMNS]
    if len(fields) < 3 or not found or (len(fields) > 3 and len(found) < 2):
        return None
    for field, column, unit in zip(fields, columns, units, strict=True):
        if column in COLUMNS and unit and _plain(unit) not in _UNITS[column]:
            raise ValueError(f"the column {field!r} has other units: m must be in GeV and sigma_v in GeV^-2")
    if sorted(found) == sorted(COLUMNS):
        return [columns.index(column) for column in COLUMNS]
    if len(fields) == 3 and "other" not in columns and len(set(found)) == len(found):
        if len(found) == 2:
            return [columns.index(column if column in found else None) for column in COLUMNS]
        if columns.index(found[0]) == COLUMNS.index(found[0]):
            return None
    raise ValueError(f"the header {', '.join(fields)!r} must name each of the columns m, x and sigma_v once")
