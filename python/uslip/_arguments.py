"""Checks on the types of a caller's arguments. Those on numbers are in _numbers.py."""
from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._errors import InputError


class WrongType(InputError, TypeError):
    """An argument is of a type that cannot be used."""


def wrong_type(given: Any, name: str, wanted: str) -> WrongType:
    return WrongType(f"'{name}' is of type {type(given).__name__}. Give {wanted}.")


def require(given: Any, name: str, kind: type | tuple[type, ...], wanted: str) -> None:
    if not isinstance(given, kind):
        raise wrong_type(given, name, wanted)


def list_of(given: Any, name: str, kind: type | tuple[type, ...], wanted: str) -> list[Any]:
    """`wanted` describes one item."""
    if isinstance(given, kind) or not isinstance(given, Iterable):
        raise wrong_type(given, name, f"a list in which each item is {wanted}")
    items = list(given)
    for place, item in enumerate(items):
        require(item, f"{name}[{place}]", kind, wanted)
    return items


def names(given: Any, name: str) -> list[str]:
    """One name is a list of one."""
    return [given] if isinstance(given, str) else list_of(given, name, str, "a name")
