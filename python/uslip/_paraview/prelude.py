"""Lets ParaView 5.11.0 load Python plugins under Python 3.11, as on Debian 12.

Its loader imports inspect.getargspec, which that Python no longer has, before it reads a line of
any plugin. So python/prelude.c, which ParaView takes for a compiled plugin, runs this file.
"""
import importlib
import inspect
from pathlib import Path

LOADER = "paraview.detail.pythonalgorithm"


def mend_loader() -> bool:
    """Whether it was broken."""
    try:
        importlib.import_module(LOADER)
        return False
    except ImportError as error:
        if "getargspec" not in str(error):
            return False
    setattr(inspect, "getargspec", inspect.getfullargspec)
    try:
        importlib.import_module(LOADER)
    finally:
        delattr(inspect, "getargspec")
    return True


if __name__ == "__main__" and mend_loader():
    from paraview.modules.vtkRemotingCore import vtkPVPluginLoader

    # In a folder that was copied to another disk, ParaView may have tried USlip.py already.
    vtkPVPluginLoader().LoadPlugin(str(Path(__file__).parents[2] / "USlip.py"))
