"""Reads the workflow's config as physicists type it, and refuses a bad one before any job starts."""

import contextlib
import copy
import difflib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from ..arguments import choice, typed_number
from ..lookup.manifest import MODEL_NAME
from ..models import CATALOGUE, NAMES, catalogue_name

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


def checked_config(raw: dict[str, Any], schema_file: Path) -> dict[str, Any]:
    """The config with numbers and names in their standard form."""
    schema = yaml.safe_load(schema_file.read_text(encoding="utf-8"))
    config = _normalised(copy.deepcopy(raw), schema, "")
    for error in jsonschema.Draft202012Validator(schema).iter_errors(config):
        raise ConfigError(".".join(map(str, error.absolute_path)), error.message)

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
        if not (isinstance(name, str) and MODEL_NAME.fullmatch(name)):
            reason = "a name starts with a letter and has up to 40 letters, digits, - and _"
            raise ConfigError(f"custom_models.{name}", reason)
        if name.lower() in taken or name.lower().endswith(("_cutoff", "_plateau")):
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
        known, other = schema.get("properties", {}), schema.get("additionalProperties")
        result = {}
        for name, item in value.items():
            path = f"{key}.{name}".lstrip(".")
            if name not in known and not other:
                nearest = difflib.get_close_matches(str(name), known, n=1, cutoff=0.0)[0]
                raise ConfigError(path, f"unknown key; the nearest match is '{nearest}'")
            result[name] = _normalised(item, known.get(name, other), path)
        return result
    if isinstance(value, list) and "items" in schema:
        return [_normalised(item, schema["items"], key) for item in value]
    if isinstance(value, str):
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
    return [float(f"{low * (high / low) ** (step / steps):.10g}") for step in range(steps + 1)]
