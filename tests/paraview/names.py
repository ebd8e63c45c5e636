"""Every public name of the project as it stands, one to a line, with what it means."""
import re
import runpy
from xml.etree import ElementTree

from paraview import make_name_valid, simple

from programs import BUILD, SOURCE

RELEASED = SOURCE / "tests/released"
# Each release's script, and the state file that it saved.
SAVED_STATES = {"script.py": "state.pvsm", "script_1_1.py": "state_1_1.pvsm"}


def proxies():
    """The XML of each proxy, by its name in Python."""
    return {make_name_valid(proxy.get("label")): proxy
            for path in sorted((BUILD / "plugin/xml").glob("*.xml"))
            if (SOURCE / "xml" / path.name).exists()
            for proxy in ElementTree.parse(path).iter("SourceProxy")}


def properties(proxy):
    """The XML of each property that users set, by its name in Python."""
    return {make_name_valid(child.get("label", child.get("name"))): child for child in proxy
            if child.tag.endswith("Property") and not child.get("information_only")}


def run_released_scripts(scripts=SAVED_STATES):
    """Their pipeline objects that are ours, by the name of their variable."""
    ours = proxies()
    return {name: value for script in scripts
            for name, value in runpy.run_path(str(RELEASED / script)).items()
            if type(value).__name__ in ours}


def added_arrays(source):
    """The arrays that a source gives and its input lacks, with their numbers of components."""
    def arrays(proxy):
        proxy.UpdatePipeline()
        return {(array.Name, array.GetNumberOfComponents())
                for group in (proxy.PointData, proxy.CellData) for array in group}
    return arrays(source) - (arrays(source.Input) if hasattr(source, "Input") else set())


def proxy_names():
    for name, proxy in proxies().items():
        yield f"proxy {name}: saved as {proxy.get('name')}"
        for label, element in properties(proxy).items():
            yield (f"property {name}.{label}: saved as {element.get('name')}, "
                   f"default {element.get('default_values')}")
            for entry in element.iter("Entry"):
                yield f"choice {name}.{label}: {entry.get('value')} is {entry.get('text')}"


def array_names():
    for source in run_released_scripts().values():
        for name, components in added_arrays(source):
            yield f"array {type(source).__name__}.{name}: {components}"
    simple.ResetSession()


def enumerators(body):
    value = -1
    for item in filter(str.strip, body.split(",")):
        name, _, given = item.partition("=")
        value = int(given) if given else value + 1
        yield f"constant {name.strip()} = {value}"


def c_names():
    for header in (SOURCE / "core/include/uslip").glob("*.h"):
        yield f"header uslip/{header.name}"
        text = " ".join(re.sub(r"(?s)/\*.*?\*/|#[^\n]*", "", header.read_text()).split())
        yield from (f"function {found}" for found in re.findall(r"USLIP_API (.*?);", text))
        for kind, body, name in re.findall(r"(enum|struct) \{ (.*?) \} ?(\w*);", text):
            if kind == "enum":
                yield from enumerators(body)
            if name:
                yield f"type {name}: {body if kind == 'struct' else kind}"


def option_names():
    for script in (SOURCE / "examples").glob("*.py"):
        for flag in re.findall(r'\("(--[a-z-]+)"', script.read_text()):
            yield f"flag examples/{script.name} {flag}"
    for option in re.findall(r"option\((\w+)", (SOURCE / "CMakeLists.txt").read_text()):
        yield f"option {option}"


def all_names():
    return {*proxy_names(), *array_names(), *c_names(), *option_names()}
