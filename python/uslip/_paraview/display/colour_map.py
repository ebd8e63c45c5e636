"""One of ParaView's colour maps, which gets the core's colours until the user changes it."""
from __future__ import annotations

import math
from typing import Any

from paraview.modules.vtkRemotingServerManager import (vtkSMCoreUtilities, vtkSMPropertyHelper,
                                                       vtkSMProxy, vtkSMSettings)
from paraview.modules.vtkRemotingViews import vtkSMTransferFunctionManager
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_STRING, vtkWeakReference

from . import colours
from .proxies import array_information, get, get_all, port_of, put, put_all, source_of

POINT = 4  # numbers in a point of a map
NEVER = int(vtkSMTransferFunctionManager.NEVER)
CHOICES = {"RGBPoints", "UseLogScale", "ColorSpace", "IndexedLookup", "IndexedColors",
           "Annotations", "NanColor", "AutomaticRescaleRangeMode"}


def _moved(points: list[float], from_log: bool, bottom: float, top: float,
           to_log: bool) -> list[float]:
    """In a new range, where each keeps its place along the colour bar."""
    first, last, moved = points[0], points[-POINT], list(points)
    for n in range(0, len(points) - POINT, POINT):
        share = (math.log(points[n] / first) / math.log(last / first) if from_log
                 else (points[n] - first) / (last - first)) if last > first else 0
        moved[n] = bottom * (top / bottom)**share if to_log else bottom + share * (top - bottom)
    moved[-POINT] = top
    return moved


def _displays_of(table: vtkSMProxy) -> list[vtkSMProxy]:
    users = map(table.GetConsumerProxy, range(table.GetNumberOfConsumers()))
    parents = dict.fromkeys(user.GetTrueParentProxy() for user in users if user is not None)
    return [display for display in parents if display is not None
            and display.GetProperty("ColorArrayName") is not None
            and source_of(display) is not None]


def _array_of(display: vtkSMProxy) -> tuple[str, int]:
    """Its name and its association."""
    chosen = vtkSMPropertyHelper(display, "ColorArrayName")
    return chosen.GetInputArrayNameToProcess() or "", chosen.GetInputArrayAssociation()


def _component_of(table: vtkSMProxy) -> int:
    """Negative for the magnitude."""
    return get(table, "VectorComponent") if get(table, "VectorMode") else -1


def _data_ends(table: vtkSMProxy, displays: list[vtkSMProxy]) -> list[float]:
    """The ends that ParaView's own rescaling would give to each display's data."""
    ends: list[float] = []
    for display in displays:
        array = array_information(display, *_array_of(display))
        if array is not None and _component_of(table) < array.GetNumberOfComponents():
            extent = list(array.GetComponentFiniteRange(_component_of(table)))
            ends += extent
            vtkSMCoreUtilities.AdjustRange(extent)
            ends += extent
    return ends


def _is_among(value: float, ends: list[float], span: float) -> bool:
    return any(abs(end - value) <= 1e-9 * span for end in ends)


def _comes_from_uslip(proxy: Any) -> bool:
    producers = map(proxy.GetProducerProxy, range(proxy.GetNumberOfProducers()))
    return proxy.GetXMLName().startswith("USlip") or any(
        producer is not None and producer.IsA("vtkSMSourceProxy") and _comes_from_uslip(producer)
        for producer in producers)


def _shows_our_array(display: vtkSMProxy) -> bool:
    name, association = _array_of(display)
    return (get(display, "Visibility") and colours.has_colours(name)
            and _comes_from_uslip(source_of(display))
            and array_information(display, name, association) is not None)


def _follows_time(display: vtkSMProxy) -> bool:
    source: Any = source_of(display)
    return source.GetProperty("HoldChoices") is not None and not get(source, "HoldChoices")


def _user_has_saved_map(array: str) -> bool:
    return any(vtkSMSettings.GetInstance().HasSetting(f".{group}.{array}")
               for group in ("array_lookup_tables", "standard_presets"))


def _choose_colours(table: vtkSMProxy, displays: list[vtkSMProxy]) -> colours.Colours:
    component, samples = _component_of(table), []
    for display in displays:
        source: Any = source_of(display)
        name, association = _array_of(display)
        data = source.GetClientSideObject().GetOutputDataObject(port_of(display))
        samples += list(colours.sample(data, association, name, component))
    name, association = _array_of(displays[0])
    is_vector = array_information(displays[0], name, association).GetNumberOfComponents() > 1
    return colours.choose(name, component >= 0 and is_vector, samples)


def _set_categories(table: vtkSMProxy, chosen: colours.Colours) -> None:
    annotations = table.GetProperty("Annotations")
    annotations.SetNumberOfElements(2 * chosen.count)
    for n in range(chosen.count):
        annotations.SetElement(2 * n, str(round(chosen.values[n])))
        annotations.SetElement(2 * n + 1, chosen.labels[n])
    put_all(table, "IndexedColors", [part for rgb in chosen.rgb[:chosen.count] for part in rgb])
    put_all(table, "IndexedOpacities", [1] * chosen.count)
    put(table, "AnnotationsInitialized", 1)
    put(table, "IndexedLookup", 1)


def _set_scale(table: vtkSMProxy, chosen: colours.Colours) -> None:
    points = [part for n in range(chosen.count) for part in (chosen.values[n], *chosen.rgb[n])]
    put_all(table, "RGBPoints", points)
    put(table, "ColorSpace", "Lab")
    put(table, "UseLogScale", int(chosen.scale == colours.LOGARITHMIC_SCALE))
    opacity = vtkSMPropertyHelper(table, "ScalarOpacityFunction").GetAsProxy(0)
    ramp = [] if opacity is None else get_all(opacity, "Points")
    if len(ramp) > POINT and ramp[-POINT] > ramp[0]:
        put_all(opacity, "Points", _moved(ramp, False, points[0], points[-POINT], False))
        opacity.UpdateVTKObjects()


class ColourMap:
    def __init__(self, table: vtkSMProxy) -> None:
        """Takes a map that ParaView has just made."""
        self._table = vtkWeakReference()
        self._table.Set(table)
        self._points = get_all(table, "RGBPoints")  # as last seen
        self._shown: list[float] = []  # a summary of the data that the range was last checked for
        self._time = 0.0
        self._has_our_colours = self._is_users = self._is_log_suspended = False
        self._is_changing = False  # by us
        table.AddObserver("PropertyModifiedEvent", self._on_change)

    @property
    def table(self) -> Any:
        """None once it has gone."""
        return self._table.Get()

    def refresh(self, time: float) -> None:
        """Brings it up to date with what is visible, for a view that is about to show this time."""
        self._resume_log_scale()
        displays = [] if self._is_users else [*filter(_shows_our_array, _displays_of(self.table))]
        if not displays:
            return
        shown = _data_ends(self.table, displays)
        is_held = (self._has_our_colours and time != self._time
                   and not any(map(_follows_time, displays)))
        if not (shown == self._shown or is_held or _user_has_saved_map(_array_of(displays[0])[0])):
            self._set_colours(_choose_colours(self.table, displays))
        self._shown, self._time = shown, time

    def _set_colours(self, chosen: colours.Colours) -> None:
        self._is_changing = self._has_our_colours = True
        (_set_categories if chosen.scale == colours.CATEGORIES else _set_scale)(self.table, chosen)
        put_all(self.table, "NanColor", chosen.nan_rgb)
        put(self.table, "AutomaticRescaleRangeMode", NEVER)
        self._watch_for_rescaling()

    @calldata_type(VTK_STRING)
    def _on_change(self, table: vtkSMProxy, _: str, name: str | None) -> None:
        if self._is_changing:
            return
        if name == "ScalarRangeInitialized":
            self._suspend_log_scale()
        elif name in CHOICES:
            self._is_users = (self._is_users or self._has_our_colours or name != "RGBPoints"
                              or not self._was_only_fitted_to_data())
            self._resume_log_scale()
            self._points = get_all(table, "RGBPoints")

    def _was_only_fitted_to_data(self) -> bool:
        points, earlier = get_all(self.table, "RGBPoints"), self._points
        if len(points) <= POINT or any(points[n::POINT] != earlier[n::POINT] for n in (1, 2, 3)):
            return False
        ends, span = _data_ends(self.table, _displays_of(self.table)), points[-POINT] - points[0]
        return bool(ends) and all(_is_among(end, [*ends, earlier[0], earlier[-POINT]], span)
                                  for end in (points[0], points[-POINT]))

    def _watch_for_rescaling(self) -> None:
        """While ScalarRangeInitialized is unset, we hear of a rescaling before it happens."""
        table = self.table
        is_watched = get(table, "UseLogScale") and get(table, "AutomaticRescaleRangeMode") == NEVER
        put(table, "ScalarRangeInitialized", int(not is_watched))
        table.UpdateVTKObjects()
        self._points, self._is_changing = get_all(table, "RGBPoints"), False

    def _suspend_log_scale(self) -> None:
        points = get_all(self.table, "RGBPoints")
        if (self._has_our_colours and get(self.table, "UseLogScale") and len(points) > POINT
                and points[0] > 0):
            self._is_changing = self._is_log_suspended = True
            put_all(self.table, "RGBPoints", _moved(points, True, points[0], points[-POINT], False))
            put(self.table, "UseLogScale", 0)
            self._is_changing = False

    def _resume_log_scale(self) -> None:
        if not self._is_log_suspended:
            return
        self._is_log_suspended, self._is_changing = False, True
        points = get_all(self.table, "RGBPoints")
        top = points[-POINT]
        is_of_data = points[0] == 0 and top > 0 and _is_among(
            top, _data_ends(self.table, _displays_of(self.table)), top)
        bottom = min(self._points[0], top / 10) if is_of_data else points[0]
        if bottom > 0:
            put_all(self.table, "RGBPoints", _moved(points, False, bottom, top, True))
            put(self.table, "UseLogScale", 1)
        self._watch_for_rescaling()
