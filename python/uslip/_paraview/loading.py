"""What USlip.py offers to ParaView: the proxies of xml/, unless another USlip is there already."""
from __future__ import annotations

import ctypes
import os
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from paraview.modules.vtkRemotingCore import vtkPVPluginTracker
from paraview.util.vtkAlgorithm import smproperty, smproxy

from .. import __version__, _library
from . import algorithms, messages
from .display.watcher import watch_session

NAME = "USlip"  # that of the compiled plugin too, so either satisfies a server that has the other
XML = Path(__file__).with_name("xml")


def _expand(path: Path) -> str:
    """xml/fragments/Name.xml stands wherever a file says @Name@."""
    return re.sub(r"@(\w+)@", lambda found: _expand(XML / "fragments" / f"{found[1]}.xml"),
                  path.read_text(encoding="utf-8"))


def _declare(group: str, proxy: ElementTree.Element) -> Any:
    body = "".join(ElementTree.tostring(child, encoding="unicode") for child in proxy)
    attributes = {**proxy.attrib, "class": f"{algorithms.__name__}.{proxy.attrib['class']}"}
    declaration = smproperty.xml(body)(type(proxy.attrib["name"], (), {}))
    return smproxy.source(group=group, support_reload=False, **attributes)(declaration)


def _proxies() -> dict[str, Any]:
    return {proxy.attrib["name"]: _declare(group.attrib["name"], proxy)
            for path in sorted(XML.glob("*.xml"))
            for group in ElementTree.fromstring(_expand(path)) for proxy in group}


def _load_library() -> None:
    """ParaView brings its own HDF5 and netCDF, whose functions must not stand in for ours."""
    if hasattr(os, "RTLD_DEEPBIND") and _library.PATH.exists():
        try:
            ctypes.CDLL(str(_library.PATH), os.RTLD_DEEPBIND)
        except OSError:
            pass  # the next line explains it
    _library.core()


def _rival(script: Path) -> str | None:
    """The file of another USlip that ParaView now uses."""
    tracker = vtkPVPluginTracker.GetInstance()
    for index in range(tracker.GetNumberOfPlugins()):
        if tracker.GetPluginName(index) == NAME and tracker.GetPluginLoaded(index):
            file = tracker.GetPluginFileName(index)
            return None if Path(file).resolve() == script.resolve() else file
    return None


def _report_rival(script: Path, rival: str) -> None:
    messages.warn(None, f"USlip is loaded twice. ParaView uses {rival}, and not {script}. Remove "
                        "one of them from PV_PLUGIN_PATH, or from Tools > Manage Plugins.")


def _watch_for_rival(script: Path) -> None:
    """A compiled plugin that comes later replaces our proxies."""
    def check(tracker: Any, _: str) -> None:
        if rival := _rival(script):
            tracker.RemoveObserver(observer)
            _report_rival(script, rival)

    observer = vtkPVPluginTracker.GetInstance().AddObserver("RegisterEvent", check)


_loaded: set[Path] = set()


def load(script: Path) -> dict[str, Any]:
    """The names that the script must define. ParaView may run it twice, under two spellings."""
    rival, is_new = _rival(script), script.resolve() not in _loaded
    _loaded.add(script.resolve())
    if rival:
        if is_new:
            _report_rival(script, rival)
        return {"paraview_plugin_name": f"{NAME} (not used)"}
    _load_library()
    if is_new:
        _watch_for_rival(script)
        algorithms.on_new_algorithm.append(watch_session)
    return {"paraview_plugin_name": NAME, "paraview_plugin_version": __version__, **_proxies()}
