"""Drives the real ParaView window, by having it replay a list of clicks and keystrokes."""
from xml.etree import ElementTree

from programs import CACHE, run

WINDOW = "pqClientMainWindow"
PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = (f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/"
              "PropertiesFrame/ProxyPanel")
VIEW = ("centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget/MultiViewWidget1/"
        "Container/Frame.0/CentralWidgetFrame/Viewport")


class Session:
    def __init__(self):
        self.events = ElementTree.Element("pqevents")

    def do(self, widget, command="activate", arguments=""):
        ElementTree.SubElement(self.events, "pqevent", object=f"{WINDOW}/{widget}", command=command,
                               arguments=str(arguments))

    def choose(self, *menus_and_item):
        self.do("menubar", arguments=menus_and_item[0])
        self.do("/".join(["menubar", *menus_and_item[:-1]]), arguments=menus_and_item[-1])

    def open(self, path):
        self.choose("menu_File", "actionFileOpen")
        self.do("FileOpenDialog", "filesSelected", path)

    def tick(self, name):
        self.do(f"{PROPERTIES}/{name}/CheckBox", "set_boolean", "true")

    def set_seed_line(self, start, end, resolution):
        seeds = f"{PROPERTIES}/Source/ProxySelectionWidget/frame/ChosenProxyWidget"
        for number, point in enumerate((start, end), 1):
            for axis, value in zip("XYZ", point):
                self.do(f"{seeds}/InteractiveLine/point{number}{axis}", "set_string", value)
        self.do(f"{seeds}/Resolution/LineEdit0", "set_string", resolution)

    def apply(self):
        self.do(f"{PANEL}/Accept")

    def drag(self, start, end):
        """With the left button, between points given as fractions of the view from its top left."""
        moves = (("mouseMove", start, 0, 0), ("mousePress", start, 1, 1),
                 ("mouseMove", end, 0, 1), ("mouseRelease", end, 1, 0))
        for command, (x, y), button, held in moves:
            self.do(VIEW, command, f"({x},{y},{button},{held},0)")

    def python(self, line):
        self.do("pythonShellDock/pythonShell/consoleWidget", "executeCommand", line)

    def play(self, folder, display):
        """Returns what ParaView prints."""
        ElementTree.ElementTree(self.events).write(folder / "events.xml")
        return run(CACHE["USLIP_PARAVIEW"], "--dr", f"--test-script={folder}/events.xml", "--exit",
                   cwd=folder, DISPLAY=display, XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder,
                   XDG_RUNTIME_DIR=folder)
