"""Keyword arguments as the core's properties: `length_scale` is LengthScale."""
from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._filter import Filter
from ._numbers import reals

_ = None  # a number that stands for no choice
_ORDERS = ("{0}, {1}, {2}", "{0}, {2}, {1}", "{1}, {0}, {2}", "{1}, {2}, {0}", "{2}, {0}, {1}",
           "{2}, {1}, {0}")
_GEOMETRIES = ("automatic", "cartesian", "spherical", "cylindrical", "curvilinear")

# Each word stands at the place of its number. A test compares them with the lists in xml/.
CHOICES: dict[str, tuple[str | None, ...]] = {
    "angle_unit": ("radians", "degrees"),
    "axis_order": ("automatic", "x fastest, z slowest", "z fastest, x slowest",
                   "x fastest, y slowest", "y fastest, z slowest", "y fastest, x slowest",
                   "z fastest, y slowest"),
    "basis": _GEOMETRIES[:4],
    "byte_order": ("little", "big"),
    "component_order": ("automatic", "standard", "same as axes"),
    "coordinates": ("real space", _, "spherical", "cylindrical"),
    "cylindrical_axes": tuple(order.format("r", "phi", "z") for order in _ORDERS),
    "field": ("z-pinch", "gold-hoyle", "linear force-free", "pfss dipole", "linear null",
              "hyperbolic tube", "shear", "quadrupole", "wave"),
    "geometry": _GEOMETRIES,
    "integration_direction": ("forward", "backward", "both"),
    "mesh": ("cell centres", "nodes"),
    "mode": ("photosphere", "equal flux", "strongest slippage"),
    "photosphere": ("automatic", "low x", "high x", "low y", "high y", "low z", "high z"),
    "polar_axis": ("colatitude", "latitude", "sine latitude"),
    "precision": ("float64", "float32"),
    "radial_axis": ("r", "ln r", "log10 r"),
    "row_spacing": ("automatic", "sine latitude", "latitude"),
    "scheme": ("second", "fourth", "published"),
    "spherical_axes": tuple(order.format("r", "theta", "phi") for order in _ORDERS),
    "theta_component": ("automatic", "southward", "northward"),
    "units": ("scaled", "si", "cgs"),
}

_IRREGULAR = {"made_for_arms": "MadeForARMS"}


def snake_case(name: str) -> str:
    """"SLogQPerp" gives "s_log_q_perp", "Magnetic Field" "magnetic_field", "Lambda" "lambda_"."""
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|\W+", "_", name).lower()
    return "lambda_" if words == "lambda" else words


def property_name(option: str) -> str:
    return _IRREGULAR.get(option) or "".join(map(str.capitalize, option.split("_")))


def number_of_choice(option: str, word: Any) -> int:
    """Letter case and punctuation do not matter."""
    def letters(text: str) -> str:
        return re.sub(r"[\W_]", "", text).lower()

    for number, choice in enumerate(CHOICES[option]):
        if choice and letters(choice) == letters(str(word)):
            return number
    listed = ", ".join(repr(choice) for choice in CHOICES[option] if choice)
    raise InputError(f"There is no {option} {word!r}. Choose from {listed}.")


def set_options(target: Filter, options: Mapping[str, Any]) -> None:
    """None leaves a property at its default."""
    for option, value in options.items():
        name = property_name(option)
        if value is None:
            continue
        if option in CHOICES:
            target.set_numbers(name, [number_of_choice(option, value)])
        elif isinstance(value, (str, os.PathLike)):
            target.set_text(name, os.fsdecode(value))
        else:
            target.set_numbers(name, np.ravel(reals(value, option)).tolist())


def options_of(arguments: Mapping[str, Any], *others: str) -> dict[str, Any]:
    """Those of a method's arguments, its locals(), that are properties: all but the named ones."""
    return {name: value for name, value in arguments.items()
            if name not in ("self", "seeds", "progress", *others)}
