"""USlip for any ParaView. Keep this file in its folder, with everything that lies beside it."""
import importlib
import importlib.util
import sys
from pathlib import Path

# Under a name of its own, the package neither hides nor meets one that pip has installed.
_PACKAGE = "uslip_in_paraview"


def _import_package() -> None:
    path = Path(__file__).resolve().with_name("uslip") / "__init__.py"
    spec = importlib.util.spec_from_file_location(_PACKAGE, path)
    if not path.exists() or spec is None or spec.loader is None:
        raise RuntimeError(f"USlip.py needs the folder {path.parent}. Move the plugin's whole "
                           "folder, or write it again with: python -m uslip paraview FOLDER")
    sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[_PACKAGE])


if _PACKAGE not in sys.modules:
    _import_package()
globals().update(importlib.import_module(f"{_PACKAGE}._paraview.loading").load(Path(__file__)))
