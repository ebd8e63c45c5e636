"""A magnetic field, and everything that can be computed from one snapshot of it."""
from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _from_numpy
from ._arguments import list_of, names
from ._data import Data
from ._errors import InputError
from ._filter import Filter
from ._from_numpy import Values
from ._lattice import Coordinates, points
from ._numbers import axis
from ._options import options_of, set_options, snake_case
from ._pyvista import from_vtk
from ._results import Lines, Map, Nulls, Skeleton
from ._running import Contents, Progress, run

Self = TypeVar("Self", bound="Field")
Seeds = Union[ArrayLike, Data]
Periodic = Union[str, Sequence[bool]]
Geometry = Literal["automatic", "cartesian", "spherical", "cylindrical", "curvilinear"]
Units = Literal["scaled", "si", "cgs"]
Wall = Literal["automatic", "low x", "high x", "low y", "high y", "low z", "high z"]

# The options that name one of the field's arrays.
_ARRAY_OPTIONS = {"magnetic_field", "resistivity_array", "supplied_curl_b", "non_ideal_term",
                  "slippage_array", "rate_array", "velocity", "component1", "component2",
                  "component3"}
_RATE_OUTPUTS = ("curl_b", "alpha", "sigma", "sigma_alpha", "sigma_magnitude",
                 "sigma_alpha_magnitude", "current_density")


def seeds_of(seeds: Seeds) -> Contents:
    if isinstance(seeds, Data):
        return seeds._contents
    if hasattr(seeds, "GetDataObjectType"):
        return from_vtk(seeds)
    return Contents([_from_numpy.seed_block(seeds)])


def _periodic_flags(periodic: Periodic) -> dict[str, bool]:
    if isinstance(periodic, str) and set(periodic) <= set("xyz"):
        periodic = [letter in periodic for letter in "xyz"]
    flags = np.array(periodic, object)
    if flags.shape != (3,) or not all(isinstance(flag, (Integral, np.bool_)) for flag in flags):
        raise InputError(f"periodic is {periodic!r}. Give letters such as 'xy', or one flag for "
                         "each coordinate, such as (False, False, True) for a sphere's phi.")
    return {f"periodic_{letter}": bool(flag) for letter, flag in zip("xyz", periodic)}


class Field(Data):
    """A magnetic field `b` on a structured grid, with any other arrays on that grid.

    Make one with `Field.cartesian`, `spherical`, `cylindrical` or `curvilinear`, or with
    `uslip.read`. Arrays are indexed [i, j, k, component]. The vectors that a field gives, and
    all positions, are in Cartesian components, whatever the grid.

    No method changes a field. Their options are the manual's properties in snake case. With
    `progress=True` a method prints how far it is; a function there is given the fraction done,
    and cancels by returning False.
    """

    b: np.ndarray

    def __init__(self, contents: Contents, grid: Mapping[str, Any] | None = None) -> None:
        """Not for direct use."""
        super().__init__(contents)
        self._grid = dict(grid or {})  # the grid options, which every filter gets
        self._kept: dict[str, tuple[str, Filter]] = {}  # see keeping_tables

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_kept": {}}

    @staticmethod
    def cartesian(x: ArrayLike, y: ArrayLike, z: ArrayLike, b: Values, *, periodic: Periodic = "",
                  period: Sequence[float] | None = None, **arrays: Values) -> Field:
        """The field b[i, j, k, component] at the points (x[i], y[j], z[k]).

        `b` may also be a tuple (bx, by, bz). If it has one value fewer along each axis, it is on
        the cells between the points. A single number for a coordinate makes it a direction of
        symmetry. Masked samples are holes. `periodic` and `period` are as in `with_grid`. Other
        keywords add arrays on the same samples, such as the velocity `v`.

        If it can, the field uses `b` without a copy, and so sees any later change to it.
        """
        block = _from_numpy.box({"x": x, "y": y, "z": z}, b, arrays)
        return Field(Contents([block])).with_grid(periodic=periodic, period=period,
                                                  geometry="cartesian")

    @staticmethod
    def spherical(r: ArrayLike, theta: ArrayLike, phi: ArrayLike, b: Values, *,
                  basis: Literal["spherical", "cartesian"] = "spherical", periodic: Periodic = "",
                  period: Sequence[float] | None = None, **arrays: Values) -> Field:
        """As `cartesian`, at (r[i], theta[j], phi[k]). Theta is from the north pole, in radians.

        `b` and the other vectors have components along r, theta and phi, unless `basis` is
        "cartesian". A full turn in phi is periodic by itself.
        """
        field = _bend({"r": r, "theta": theta, "phi": phi}, b, arrays, "spherical", basis)
        return field.with_grid(periodic=periodic, period=period)

    @staticmethod
    def cylindrical(r: ArrayLike, phi: ArrayLike, z: ArrayLike, b: Values, *,
                    basis: Literal["cylindrical", "cartesian"] = "cylindrical",
                    periodic: Periodic = "", period: Sequence[float] | None = None,
                    **arrays: Values) -> Field:
        """As `spherical`, at (r[i], phi[j], z[k]), with components along r, phi and z."""
        field = _bend({"r": r, "phi": phi, "z": z}, b, arrays, "cylindrical", basis)
        return field.with_grid(periodic=periodic, period=period)

    @staticmethod
    def curvilinear(points: Values, b: Values, *, geometry: Geometry = "automatic",
                    **arrays: Values) -> Field:
        """As `cartesian`, at any points[i, j, k, component], with Cartesian components.

        A box, a sphere or a cylinder in any position is recognised, unless `geometry` is given.
        """
        block = _from_numpy.curved_grid(points, b, arrays)
        return Field(Contents([block])).with_grid(geometry=geometry)

    @staticmethod
    def magnetogram(theta: ArrayLike, phi: ArrayLike, br: ArrayLike) -> Field:
        """The radial field br[j, k] on the unit sphere, for `potential_field`.

        `theta` and `phi` are the pixels' edges or their centres, in radians. NaN, masked
        pixels and the usual fill values, such as -9999, are missing.
        """
        theta = axis(theta, "theta")
        if not (abs(theta - np.pi / 2) < np.pi / 2 + 1e-6).all():
            raise InputError(f"'theta' runs from {theta[0]:g} to {theta[-1]:g}. Give the angle "
                             "from the north pole, in radians.")
        phi = axis(phi, "phi")
        if np.ptp(phi) > 2.5 * np.pi:  # as for a grid, which may have ghost cells
            raise InputError(f"'phi' runs from {phi[0]:g} to {phi[-1]:g}, which is more than a "
                             "full turn. Give it in radians.")
        sphere = points([1], theta, phi, "spherical")
        block = _from_numpy.surface_or_solid(sphere, "F")
        return Field(Contents([block.with_arrays([_from_numpy.sample_array(block, "Br", br)])]))

    @staticmethod
    def analytic(field: str, *, resolution: Sequence[int] = (64, 64, 64),
                 geometry: Coordinates | None = None, bounds: ArrayLike | None = None,
                 **parameters: float) -> Field:
        """A classic field, such as "z-pinch", "gold-hoyle", "pfss dipole" or "quadrupole".

        `bounds` has the lowest and highest value of each coordinate, with angles in degrees. The
        parameters, such as `twist_rate`, are in the manual.
        """
        source = Filter("USlipAnalyticField")
        set_options(source, {"field": field, "resolution": resolution, "geometry": geometry,
                             "bounds": bounds, "use_custom_bounds": bounds is not None,
                             **parameters})
        return Field(run(source)[0])

    @staticmethod
    def join(fields: Iterable[Field]) -> Field:
        """One field with the blocks of them all, and with the grid options of the first."""
        parts = list_of(fields, "fields", Field, "a uslip.Field")
        if not parts:
            raise InputError("There are no fields to join. Give at least one.")
        blocks = [block for part in parts for block in part._contents.blocks]
        shared = [array for array in parts[0]._contents.fields
                  if all(array in part._contents.fields for part in parts)]
        smoothed = [array for part in parts for array in part._contents.fields
                    if array.name == "USlipSmoothingLength" and array not in shared]
        shared += sorted(smoothed, key=lambda array: float(np.ravel(array.values)[0]))[-1:]
        return Field(Contents(blocks, shared, parts[0].time), parts[0]._grid)

    @property
    def axes(self) -> tuple[np.ndarray, ...]:
        """x, y and z of the points of a Cartesian box."""
        axes = self._only_block().axes()
        if axes is None:
            raise AttributeError("The grid is no box along x, y and z. Use `points`.")
        return axes

    def with_grid(self: Self, *, periodic: Periodic | None = None,
                  period: Sequence[float] | None = None, geometry: Geometry | None = None,
                  magnetic_field: str | None = None) -> Self:
        """The same field, with those of these options that are given.

        `periodic` is letters such as "xy", or a flag for each coordinate. `period` has three
        lengths or angles, and where one is 0 the period is found from the field. `geometry`
        replaces the one that is recognised. `magnetic_field` names the array to take for B.
        """
        given = options_of(locals(), "periodic")
        if periodic is not None:
            given.update(_periodic_flags(periodic))
        field = copy.copy(self)
        field._grid = {**self._grid, **{k: v for k, v in given.items() if v is not None}}
        return field

    def with_arrays(self: Self, **arrays: Values) -> Self:
        """The same field with more scalars, or with more vectors in Cartesian components."""
        block = self._only_block()
        added = [_from_numpy.sample_array(block, self._name_of(name), values)
                 for name, values in arrays.items()]
        field = copy.copy(self)
        field._contents = replace(self._contents, blocks=[block.with_arrays(added)], version=0)
        return field

    def keeping_tables(self: Self) -> Self:
        """The same field, for many small calls of `lines` or `map` with the same options.

        It keeps the tables that a call builds, so you must not change its arrays any more.
        """
        field = copy.copy(self)
        field._contents = replace(self._contents, version=1)
        return field

    def _name_of(self, name: str) -> str:
        array = self._find(name)
        return array.name if array else name

    def _configure(self, target: Filter, options: Mapping[str, Any]) -> None:
        """Sets the grid options and then the others. None withholds a grid option."""
        set_options(target, {
            option: self._name_of(value) if option in _ARRAY_OPTIONS and isinstance(value, str)
            else value for option, value in {**self._grid, **options}.items()})

    def _only(self, *wanted: str) -> dict[str, None]:
        """Options that withhold all the grid options but these."""
        return {option: None for option in self._grid if option not in wanted}

    def _run(self, name: str, options: Mapping[str, Any], progress: Progress,
             *others: Contents) -> list[Contents]:
        # While it runs, the filter is out of the store, so no other thread can take it.
        kept_options, target = self._kept.pop(name, (None, None))
        if target is None or kept_options != repr(options):
            target = Filter(name)
            self._configure(target, options)
        outputs = run(target, [self._contents, *others], progress)
        if self._contents.version and others:
            self._kept[name] = repr(options), target
        return outputs

    def prepare(self, *, progress: Progress = False, **options: Any) -> Field:
        """Another code's field, in real space and Cartesian components.

        The options are those of Prepare Field, such as `coordinates="spherical"`.
        """
        blocks = [block.in_order("F") for block in self._contents.blocks]
        source = Field(replace(self._contents, blocks=blocks), self._grid)
        options = {**self._only("magnetic_field"), **options}
        prepared = source._run("USlipPrepareField", options, progress)[0]
        return Field(prepared, {**self._grid, "geometry": None,
                                "magnetic_field": options.get("result_name")})

    def rebuild_grid(self, *, progress: Progress = False) -> Field:
        """The structured blocks that an unstructured mesh was written from."""
        return Field(self._run("USlipRebuildGrid", self._only(), progress)[0], self._grid)

    def smooth(self, length: float, *, velocity: str | None = None,
               progress: Progress = False) -> Field:
        """The field, and any velocity, smoothed with a Gaussian of this standard deviation."""
        return Field(self._run("USlipSmoothField", options_of(locals()), progress)[0], self._grid)

    def slippage(self, *, scheme: Literal["second", "fourth", "published"] = "second",
                 units: Units = "scaled", length_scale: float = 1, field_scale: float = 1,
                 resistivity: float = 1, resistivity_array: str | None = None,
                 include_resistivity_gradient: bool = False, supplied_curl_b: str | None = None,
                 non_ideal_term: str | None = None, compute_decomposition: bool = False,
                 compute_error: bool = False, outputs: Iterable[str] | None = None,
                 progress: Progress = False) -> Slippage:
        """The field with its slippage rate, Sigma = -(curl R)_perp / |B|.

        With `units` "si" or "cgs", `length_scale` and `field_scale` give the size of a grid unit
        and of a unit of B, and `resistivity` is in ohm m or abohm cm. `resistivity_array` names a
        scalar that multiplies it. `supplied_curl_b` names the simulation's own curl of B, and
        `non_ideal_term` any R = E + v x B. `compute_error` adds an estimate of the rate's error. To
        save memory, list the `outputs` that you need, such as ["sigma"].
        """
        options = options_of(locals(), "outputs")
        if outputs is not None:
            wanted = set(map(snake_case, names(outputs, "outputs")))
            if unknown := wanted.difference(_RATE_OUTPUTS):
                raise InputError(f"There is no output {min(unknown)!r}. Choose from "
                                 f"{', '.join(_RATE_OUTPUTS)}.")
            options.update({f"output_{name}": name in wanted for name in _RATE_OUTPUTS})
        return Slippage(self._run("USlip", options, progress)[0], self._grid)

    def lines(self, seeds: Seeds, *,
              integration_direction: Literal["forward", "backward", "both"] = "both",
              inner_radius: float = 0, maximum_length: float = 0, maximum_steps: int = 100000,
              tolerance: float = 1e-3, compute_transported_slip: bool = False,
              slippage_array: str | None = None, progress: Progress = False) -> Lines:
        """The field line through each seed. Call it on the result of `slippage` to get `v_slip`.

        `seeds` has x, y and z along its last index, or is any result or PyVista mesh. Lines end
        on the walls, or on the sphere of `inner_radius` about the origin. A `maximum_length` of 0
        means ten diagonals of the grid. `tolerance` is the error of a step, in cell widths.
        `slippage_array` names a rate to integrate in place of Sigma.
        """
        return Lines(self._run("USlipFieldLines", options_of(locals()), progress,
                               seeds_of(seeds))[0])

    def map(self, seeds: Seeds, *, compute_squashing_factor: bool = True,
            compute_twist: bool = True, compute_voltage: bool = True, compute_slip: bool = True,
            photosphere: Wall = "automatic", inner_radius: float = 0, maximum_length: float = 0,
            maximum_steps: int = 100000, tolerance: float = 1e-3,
            compute_transported_slip: bool = False, slippage_array: str | None = None,
            mark_separatrices: bool = False, progress: Progress = False) -> Map:
        """Q, the twist, the voltage, the slip and the feet of the line through each seed.

        The seeds and the limits are as for `lines`. `photosphere` is the wall that decides which
        lines are closed. In its names, x, y and z stand for the grid's three coordinates.
        `mark_separatrices` finds jumps between neighbouring seeds, which need two or three indices.
        """
        return Map(self._run("USlipFieldLineMap", options_of(locals()), progress,
                             seeds_of(seeds))[0])

    def nulls(self, *, inner_radius: float = 0, progress: Progress = False) -> Nulls:
        """The isolated zeros of B, with their spines and fans; on a plane, X and O points."""
        return Nulls(self._run("USlipNullPoints", options_of(locals()), progress)[0])

    def skeleton(self, *, inner_radius: float = 0, maximum_length: float = 0,
                 maximum_steps: int = 100000, tolerance: float = 1e-3,
                 progress: Progress = False) -> Skeleton:
        """Each null's spines as lines, and its fan as a surface. See `lines` for the limits."""
        return Skeleton(self._run("USlipSkeleton", options_of(locals()), progress)[0])

    def seeds(self,
              mode: Literal["photosphere", "equal flux", "strongest slippage"] = "photosphere", *,
              height: float = 0, number_of_seeds: int = 100, resolution: int = 300,
              rate_array: str | None = None, inner_radius: float = 0,
              photosphere: Wall = "automatic", progress: Progress = False) -> Data:
        """Seeds that need no coordinates: a surface for `map`, or points for `lines`.

        The surface is `height` above the photosphere, with `resolution` points along its longer
        side. The points have equal flux on it, or are spread through the places that slip most.
        """
        return Data(self._run("USlipSeeds", options_of(locals()), progress)[0])

    def potential_field(self, *, source_surface_radius: float = 2.5,
                        number_of_cells: Sequence[int] = (60, 180, 360),
                        progress: Progress = False) -> Field:
        """The PFSS model of a magnetogram, or of the inner wall of a spherical field.

        Its cells are even in ln r, theta and phi. It also has `open_flux`, `unsigned_flux`,
        `net_flux` and `missing_fraction`.
        """
        options = {**options_of(locals()), **self._only("magnetic_field")}
        return Field(self._run("USlipPFSS", options, progress)[0])


class Slippage(Field):
    """A field with its slippage rate. The terms of the decomposition are there if asked for."""

    curl_b: np.ndarray
    alpha: np.ndarray
    sigma: np.ndarray
    sigma_magnitude: np.ndarray
    sigma_alpha: np.ndarray
    sigma_alpha_magnitude: np.ndarray
    current_density: np.ndarray
    sigma_error: np.ndarray
    sigma_significant_magnitude: np.ndarray


def _bend(coordinates: Mapping[str, ArrayLike], b: Values, arrays: Mapping[str, Values],
          geometry: Geometry, basis: str) -> Field:
    block = _from_numpy.box(coordinates, b, arrays)
    options = {"magnetic_field": "B", "coordinates": geometry, "basis": basis,
               "component_order": "standard"}
    bent = Field(Contents([block]))._run("USlipPrepareField", options, False)[0]
    return Field(bent).with_grid(geometry=geometry)
