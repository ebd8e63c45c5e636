"""scripts/layers.py, on small trees of sources that each keep or break one rule."""
import sys

import runner
from programs import SOURCE, InFolder, run

PUBLIC = {"core/include/uslip/all.h": "int uslip_public(void);\n"}


def includes(name):
    return f'#include "{name}"\n'


def defines(name, body=""):
    return f"int {name}(void) {{\n  {body}\n}}\n"


class Layers(InFolder):
    def check(self, files, *words):
        """Without words, the files must pass. A name is under core/src unless it starts with /."""
        root = self.folder / str(len(list(self.folder.iterdir())))
        files = {name[1:] if name[0] == "/" else f"core/src/{name}": text
                 for name, text in files.items()}
        for name, text in {**PUBLIC, **files}.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
        report = run(sys.executable, SOURCE / "scripts/layers.py", root, succeeds=not words)
        for word in words:
            self.assertIn(word, report)

    def test_includes_point_down(self):
        folders = ["base", "geometry", "domain", "halo", "stencil", "any_feature", "filters",
                   "readers"]
        for low, high in zip(folders, folders[1:]):
            self.check({f"{high}/a.c": includes(f"{low}/b.h"), f"{low}/b.h": ""})
            self.check({f"{low}/a.c": includes(f"{high}/b.h"), f"{high}/b.h": ""},
                       f"{high} is above {low}")

    def test_a_public_header_does_not_let_a_call_point_up(self):
        self.check({"base/a.c": defines("uslip_a", "uslip_public();"),
                    "trace/b.c": defines("uslip_public")}, "calls uslip_public", "above")

    def test_features_meet_only_in_public(self):
        self.check({"nulls/a.c": defines("uslip_a", "uslip_public(); /* not uslip_private() */"),
                    "trace/b.c": defines("uslip_public") + defines("uslip_private")})
        self.check({"nulls/a.c": defines("uslip_a", "uslip_private();"),
                    "trace/b.c": defines("uslip_private")}, "only through public")
        self.check({"nulls/a.c": includes("../trace/b.h"), "trace/b.h": ""}, "only through public")

    def test_the_plugin_and_the_core_keep_apart(self):
        self.check({"/plugin/A/a.cxx": includes("base/b.h"), "base/b.h": ""}, "private")
        self.check({"base/a.c": "#include <vtkObject.h>\n"}, "ParaView")

    def test_circles(self):
        self.check({"base/a.c": includes("base/b.h"), "base/b.c": includes("base/a.h"),
                    "base/a.h": "", "base/b.h": ""}, "circle")
        self.check({"base/a.c": defines("uslip_a", "uslip_b();"),
                    "base/b.c": defines("uslip_b", "uslip_a();")}, "circle")


runner.main()
