"""python -m uslip paraview FOLDER"""
import argparse
from pathlib import Path

from ._paraview.folder import write_folder


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m uslip")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "write the plugin for any ParaView into a folder, which can then be moved"
    commands.add_parser("paraview", help=summary, description=summary).add_argument(
        "folder", type=Path, metavar="FOLDER", help="new, empty, or written by this command before")
    folder = parser.parse_args().folder
    try:
        write_folder(folder)
    except OSError as error:
        parser.exit(1, f"The plugin was not written: {error}\n")
    print(f"The plugin is ready. Start ParaView with PV_PLUGIN_PATH={folder.resolve()},\n"
          f"or load {folder.resolve() / 'USlip.py'} in Tools > Manage Plugins.")


if __name__ == "__main__":
    main()
