"""Hears of a session's new views, colour maps and displays, and acts before each picture."""
from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from paraview.modules.vtkRemotingServerManager import (vtkSMPropertyHelper, vtkSMProxy,
                                                       vtkSMProxyIterator, vtkSMProxyManager)
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_INT, vtkWeakReference

from .colour_map import ColourMap
from .first_display import apply_hint, turn_camera
from .proxies import get


class _Watcher:
    """The session keeps it, and it keeps nothing of the session. It knows proxies by number."""

    def __init__(self, manager: Any) -> None:
        self._known: set[int] = set()
        self._maps: list[ColourMap] = []
        self._undrawn: set[int] = set()
        self._take_new_proxies(manager, is_users=True)
        manager.AddObserver("RegisterEvent", self._on_register)

    def _new_proxies(self, manager: Any, group: str) -> Iterator[vtkSMProxy]:
        """ParaView does not tell Python which proxy it has registered."""
        at, found = vtkSMProxyIterator(), []
        at.SetSessionProxyManager(manager)
        at.SetModeToOneGroup()
        at.Begin(group)
        while not at.IsAtEnd():
            found.append(at.GetProxy())
            at.Next()
        for proxy in found:
            if proxy.GetGlobalID() not in self._known:
                self._known.add(proxy.GetGlobalID())
                yield proxy

    def _take_new_proxies(self, manager: Any, is_users: bool) -> None:
        for view in self._new_proxies(manager, "views"):
            view.AddObserver("StartEvent", self._on_render)
        self._maps += [ColourMap(table) for table in self._new_proxies(manager, "lookup_tables")
                       if not is_users]
        for display in self._new_proxies(manager, "representations"):
            if not is_users and apply_hint(display):
                self._undrawn.add(display.GetGlobalID())

    def _on_register(self, manager: Any, _: str) -> None:
        """What comes from a saved state is as the user left it."""
        self._take_new_proxies(manager, is_users=manager.GetInLoadXMLState())

    @calldata_type(VTK_INT)
    def _on_render(self, view: vtkSMProxy, _: str, is_interactive: int | None) -> None:
        if is_interactive:
            return
        view.Update()
        self._maps = [each for each in self._maps if each.table is not None]
        for each in self._maps:
            each.refresh(get(view, "ViewTime"))
        shown = vtkSMPropertyHelper(view, "Representations")
        for display in map(shown.GetAsProxy, range(shown.GetNumberOfElements())):
            if display is not None and display.GetGlobalID() in self._undrawn:
                self._undrawn.remove(display.GetGlobalID())
                turn_camera(view, display)


_watched = vtkWeakReference()


def watch_session() -> None:
    """Does nothing in a server, which has no session of this kind."""
    manager = vtkSMProxyManager.GetProxyManager().GetActiveSessionProxyManager()
    if manager is not None and manager is not _watched.Get():
        _watched.Set(manager)
        _Watcher(manager)
