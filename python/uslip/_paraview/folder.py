"""Writes the folder that ParaView loads: USlip.py, and a copy of this package beside it."""
import os
import shutil
from pathlib import Path

HERE = Path(os.path.abspath(__file__)).parent
PACKAGE = HERE.parent
BUNDLED = PACKAGE.with_name("uslip.libs")  # the libraries that a repaired wheel brings
PRELUDE = HERE / "prelude.so"  # only for Linux


def _remove_earlier_plugin(folder: Path) -> None:
    ours = [folder / name for name in ("USlip.py", "uslip", BUNDLED.name)]
    found = [path for path in ours if path.exists()] + list(folder.glob("uslip_prelude_*.so"))
    if PACKAGE.resolve() in (folder / "uslip", folder, *folder.parents):
        raise OSError(f"{folder} is where the package is installed. Choose another folder.")
    if found and not ((folder / "USlip.py").exists() and (folder / "uslip/_paraview").is_dir()):
        raise OSError(f"{found[0]} would be replaced, and is not part of an earlier plugin. "
                      "Choose another folder.")
    for path in found:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def _put_prelude_first(folder: Path) -> None:
    """ParaView takes files in the order of the disk, which often follows a hash of their names."""
    prelude = Path(shutil.copy(PRELUDE, folder / "uslip_prelude_0.so"))
    shutil.copy(HERE / "USlip.py", folder)
    for attempt in range(1, 100_000):
        names = os.listdir(folder)
        if names.index(prelude.name) < names.index("USlip.py"):
            return
        prelude = prelude.rename(folder / f"uslip_prelude_{attempt}.so")


def write_folder(folder: Path) -> None:
    """Replaces an earlier plugin there, and leaves all other files alone."""
    folder = folder.resolve()
    _remove_earlier_plugin(folder)
    shutil.copytree(PACKAGE, folder / "uslip", ignore=shutil.ignore_patterns("__pycache__"))
    if BUNDLED.exists():
        shutil.copytree(BUNDLED, folder / BUNDLED.name)
    if PRELUDE.exists():
        _put_prelude_first(folder)
    else:
        shutil.copy(HERE / "USlip.py", folder)
