"""Released names stay as they are, and the manual has them all."""
import re

import harness
import names
from programs import SOURCE

PAGES = {path: path.read_text() for path in [SOURCE / "README.md", *SOURCE.glob("docs/*.md")]}


class Names(harness.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.current = names.all_names()
        cls.released = set((names.RELEASED / "names.txt").read_text().splitlines())

    def test_no_released_name_has_gone_or_changed(self):
        self.assertEqual(sorted(self.released - self.current), [])

    def test_new_names_are_listed(self):
        new = "\n".join(sorted(self.current - self.released))
        self.assertFalse(new, f"Add to tests/released/names.txt:\n{new}")

    def test_every_property_and_array_is_on_a_page_that_names_its_proxy(self):
        def on_page(proxy, name, text):
            return re.search(rf"\b{proxy}\b", text) and re.search(rf"`{name}\b", text)

        members = re.findall(r"(?m)^(?:property|array) (\w+)\.(\w+)", "\n".join(self.current))
        self.assertGreater(len(members), 100)
        self.assertEqual(sorted(
            (proxy, name) for proxy, name in members
            if name != "Input" and not any(on_page(proxy, name, text) for text in PAGES.values())
        ), [])

    def test_every_property_has_a_tooltip(self):
        self.assertEqual([
            (name, label) for name, proxy in names.proxies().items()
            for label, element in names.properties(proxy).items()
            if not element.findtext("Documentation", "").strip()], [])

    def test_links_lead_somewhere(self):
        def exists(page, target, heading):
            path = (page.parent / target).resolve() if target else page
            titles = re.findall(r"(?m)^#+ (.*)", PAGES.get(path, ""))
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            return path.exists() and (not heading or heading in anchors)

        self.assertEqual([
            (page.name, *link) for page, text in PAGES.items()
            for link in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text)
            if not exists(page, *link)], [])


harness.main()
