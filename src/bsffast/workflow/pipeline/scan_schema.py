"""The keys of a config's scans that follow from the declared parameters."""

from pathlib import Path
from typing import Any

import yaml

from ...basics.parameter import Parameter
from ...sectors.parameters import PARAMETERS, SOLVABLE, TARGET


def _number(parameter: Parameter) -> dict[str, Any]:
    return {"type": "number", "minimum" if parameter.may_vanish else "exclusiveMinimum": 0}


def _axis(parameter: Parameter) -> dict[str, Any]:
    """A number, a list, or a range."""
    number = _number(parameter)
    spacing = {"type": "string", "enum": ["logarithmic", "linear"]}
    return number | {
        "type": ["number", "array", "object"],
        "minItems": 1,
        "items": number,
        "required": ["min", "max", "count"],
        "additionalProperties": False,
        "properties": {
            "min": number,
            "max": number,
            "count": {"type": "integer", "minimum": 1},
            "spacing": spacing,
        },
    }


def read_schema(path: Path) -> dict[str, Any]:
    """The schema of the whole config, completed by the parameters."""
    schema = yaml.safe_load(path.read_text(encoding="utf-8"))
    scan = schema["properties"]["scans"]["additionalProperties"]["properties"]
    of_species = {name: each for name, each in PARAMETERS.items() if each.is_of_a_species}
    scan["model"]["items"]["properties"] |= {name: _number(each) for name, each in of_species.items()}
    scan["grid"]["properties"] = {name: _axis(each) for name, each in PARAMETERS.items()}
    scan["grid"]["properties"]["target"] = _axis(TARGET)
    scan["grid"]["patternProperties"] = {f"^{name}_[1-9]$": _axis(each) for name, each in of_species.items()}
    numbers = {name: _number(each) for name, each in PARAMETERS.items()}
    scan["options"]["properties"] = numbers | scan["options"]["properties"]
    scan["solve"]["enum"] = SOLVABLE
    return schema
