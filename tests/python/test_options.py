"""The package's words, defaults and file patterns are those of the panels in xml/."""
import inspect
import re
from xml.etree import ElementTree

import numpy as np

import fields
import runner
import uslip
from programs import SOURCE
from uslip._options import CHOICES, property_name
from uslip._reading import READERS

METHODS = {
    uslip.Field.analytic: "USlipAnalyticField", uslip.Field.slippage: "USlip",
    uslip.Field.lines: "USlipFieldLines", uslip.Field.map: "USlipFieldLineMap",
    uslip.Field.potential_field: "USlipPFSS", uslip.Field.seeds: "USlipSeeds",
    uslip.Field.skeleton: "USlipSkeleton", uslip.Field.smooth: "USlipSmoothField",
    uslip.Series.measured_slippage: "USlipMeasuredSlippage",
    uslip.Series.connectivity_change: "USlipConnectivityChange",
    uslip.Series.footpoints: "USlipAdvectFootpoints"}
# These are given in another way, or mean something only in a pipeline.
ELSEWHERE = re.compile("MagneticField|Period|Geometry|Output|UseCustomBounds|SteadyDuration")


def expanded(path):
    return re.sub(r"@(\w+)@", lambda found: expanded(SOURCE / f"xml/fragments/{found[1]}.xml"),
                  path.read_text())


PROXIES = {path.stem: ElementTree.fromstring(expanded(path)).find(".//SourceProxy")
           for path in SOURCE.glob("xml/*.xml")}


def properties(proxy):
    return {child.get("name"): child for child in PROXIES[proxy]
            if child.get("command") in ("SetNumbers", "SetText", "ChooseArray")}


def letters(text):
    return re.sub(r"\W", "", text).lower()


class Options(fields.TestCase):
    def test_choices(self):
        options = {property_name(option): option for option in CHOICES}
        for proxy in [*METHODS.values(), "USlipPrepareField", *(f"{r}Reader" for r in READERS)]:
            for name, element in properties(proxy).items():
                for entry in element.iter("Entry"):
                    if (number := int(entry.get("value"))) >= 0:
                        word = CHOICES[options[name]][number]
                        self.assertTrue(letters(entry.get("text")).startswith(letters(word)),
                                        (proxy, name, word))

    def test_every_property_is_an_option_with_the_same_default(self):
        for method, proxy in METHODS.items():
            parameters = inspect.signature(method).parameters
            defaults = {property_name(name): (name, p.default) for name, p in parameters.items()}
            for name, element in properties(proxy).items():
                if name not in defaults:
                    self.assertTrue(ELSEWHERE.match(name) or "parameters" in parameters,
                                    f"{method.__qualname__} lacks {name}")
                    continue
                option, default = defaults[name]
                if default not in (None, inspect.Parameter.empty):
                    value = CHOICES[option].index(default) if option in CHOICES else default
                    self.assertEqual(list(map(float, element.get("default_values").split())),
                                     np.ravel(value).tolist(), (proxy, name))

    def test_readers(self):
        factories = {name[:-len("Reader")]: proxy.find(".//ReaderFactory")
                     for name, proxy in PROXIES.items() if name.endswith("Reader")}
        self.assertEqual(READERS, {
            name: factory.get("filename_patterns")
            or " ".join("*." + extension for extension in factory.get("extensions").split())
            for name, factory in factories.items()})


runner.main()
