"""What YAML reads otherwise than people mean it, and which no longer shows in the loaded config."""

import re
from collections.abc import Iterator

import yaml

from .config import RANGE_HINT, ConfigError

_NUMBER_TAGS = ("tag:yaml.org,2002:int", "tag:yaml.org,2002:float")


def _traps(node: yaml.Node, key: str, seen: set[int]) -> Iterator[ConfigError]:
    if id(node) in seen:  # an alias
        return
    seen.add(id(node))
    line = f"line {node.start_mark.line + 1}"
    if isinstance(node, yaml.MappingNode):
        given: dict[str, str] = {}
        for name, value in node.value:
            path, text = f"{key}.{name.value}".lstrip("."), yaml.serialize(value)
            if given.setdefault(path, text) != text and name.value != "<<":
                yield ConfigError(path, f"it is given twice, again in line {name.start_mark.line + 1}")
            yield from _traps(value, path, seen)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _traps(item, key, seen)
    elif node.tag in _NUMBER_TAGS and ":" in node.value:
        yield ConfigError(key, f"YAML reads {node.value} in {line} as one number in base 60; {RANGE_HINT}")
    elif node.tag in _NUMBER_TAGS and re.fullmatch(r"[-+]?0+[1-7][0-7]+", node.value):
        yield ConfigError(key, f"YAML reads {node.value} in {line} as octal; leave out the leading zero")


def check_config_text(text: str) -> None:
    """Refuse a key that is given twice, of which the last alone would count, and a number in another base."""
    try:
        tree = yaml.compose(text.replace("\t", " "), yaml.SafeLoader)  # JSON is YAML too, but for its tabs
        for trap in _traps(tree, "", set()) if tree else ():
            raise trap
    except RecursionError:
        raise ValueError("the config is nested too deeply; it needs no more than ten levels") from None
    except yaml.YAMLError as error:
        raise ValueError(f"the config is not valid YAML: {error}") from None
