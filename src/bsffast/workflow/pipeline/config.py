"""Reads the workflow's config as physicists type it, and refuses a bad one before any job starts."""

import contextlib
import copy
import math
import re
from collections.abc import Iterator
from typing import Any

import jsonschema

from ...basics.arguments import choice, suggestion, typed_number
from ...compute.table_grid import log_nodes
from ...lookup.manifest import check_model_name
from ...theory.inclusions import checked_include
from ...theory.models import CATALOGUE, NAMES, catalogue_name

_NOTHING = ("null", "none", "~", "")
RANGE_HINT = "a range is written { min: 2, max: 50, count: 15 }"
MOST_NODES = 2000  # along one axis
MOST_AVERAGES = 2.5e8  # values of x times n_max²: the thermal averages of one mass, 2 GB


class ConfigError(ValueError):
    """A config that cannot be run; the message names the key."""

    def __init__(self, key: str, reason: object) -> None:
        super().__init__(f"config key '{key}': {reason}")


@contextlib.contextmanager
def blaming(key: str) -> Iterator[None]:
    """Report a refusal inside the block as a fault of this key."""
    try:
        yield
    except ConfigError:
        raise
    except (ValueError, OSError) as error:
        raise ConfigError(key, error) from None


def checked_config(raw: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any]:
    """The config with numbers and names in their standard form."""
    config = _normalised(copy.deepcopy(raw), schema, "")
    for error in jsonschema.Draft202012Validator(schema).iter_errors(config):
        raise ConfigError(".".join(map(str, error.absolute_path)), error.message)

    with blaming("include"):
        config["include"] = checked_include(config["include"])
    with blaming("models"):
        names = config["models"]
        names = [name.strip() for name in names.split(",")] if isinstance(names, str) else names
        chosen = CATALOGUE if [name.lower() for name in names] == ["all"] else set(map(catalogue_name, names))
        config["models"] = [name for name in CATALOGUE if name in chosen]
    config["custom_models"] = config["custom_models"] or {}
    if not (config["models"] or config["custom_models"]):
        raise ConfigError("models", "there is no model to compute")

    taken = {name.lower() for name in NAMES}
    for name in config["custom_models"]:
        with blaming(f"custom_models.{name}"):
            check_model_name(name)
        if name.lower() in taken:
            raise ConfigError(f"custom_models.{name}", "this name is taken, in some letter case")
        taken.add(name.lower())

    masses = config["alpha_s"]
    if not 1 < masses["m_charm"] < masses["m_bottom"] < masses["m_z"] < masses["m_top"]:
        raise ConfigError("alpha_s", "the masses must rise as 1 GeV < m_charm < m_bottom < m_z < m_top")
    return config


def _normalised(value: Any, schema: dict[str, Any], key: str) -> Any:
    """Mend what YAML and people spell differently, following the schema down."""
    types = schema.get("type", [])
    if isinstance(value, dict) and "object" in types:
        known, other = dict(schema.get("properties", {})), schema.get("additionalProperties")
        for pattern, part in schema.get("patternProperties", {}).items():
            known |= {name: part for name in value if re.search(pattern, str(name))}
        result = {}
        for name, item in value.items():
            path = f"{key}.{name}".lstrip(".")
            if name not in known and not other:
                raise ConfigError(path, f"unknown key; {suggestion(str(name), known)}")
            result[name] = _normalised(item, known.get(name) or other or {}, path)
        return result
    if isinstance(value, list) and "items" in schema:
        return [_normalised(item, schema["items"], key) for item in value]
    if isinstance(value, str):
        is_word = key.endswith("include") and value.strip().lower() == "none"
        if "null" in types and value.strip().lower() in _NOTHING and not is_word:
            return None  # --config passes these on as text
        if "count" in schema.get("properties", {}) and ":" in value:
            raise ConfigError(key, f"{value} is the command line's spelling; here {RANGE_HINT}")
        if "number" in types or "integer" in types:
            with contextlib.suppress(ValueError):  # YAML reads 1e7 and 2/3 as text
                value = typed_number(value)
        elif "boolean" in types:
            value = {"true": True, "false": False}.get(value.lower(), value)
        elif "enum" in schema:
            with blaming(key):
                value = choice("value", value, schema["enum"])
    if isinstance(value, float) and not math.isfinite(value):
        raise ConfigError(key, f"{value} is not a finite number")
    if isinstance(value, float) and "integer" in types and value.is_integer():
        return int(value)
    return float(value) if type(value) is int and "number" in types else value


def axis_nodes(key: str, axis: dict[str, float], n_max: int = 1) -> list[float]:
    """Nodes evenly spaced in the logarithm, rounded as the table files print them."""
    low, high = axis["min"], axis["max"]
    if high < low * 1.001:
        raise ConfigError(key, f"the range from min = {low:g} to max = {high:g} is empty or reversed")
    steps = max(1, math.ceil(axis["per_decade"] * math.log10(high / low) - 1e-9))
    if steps + 1 > MOST_NODES:
        raise ConfigError(key, f"{steps + 1} nodes are more than the limit of {MOST_NODES}")
    if (steps + 1) * n_max**2 > MOST_AVERAGES:
        raise ConfigError(key, f"{steps + 1} nodes times n_max² are more than the limit of {MOST_AVERAGES:g}")
    return log_nodes(low, high, steps)
