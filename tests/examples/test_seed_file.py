"""The batch example's seeds, in the forms in which people save a table."""
import gzip
import runpy

import harness
from programs import SOURCE

read_seeds = runpy.run_path(str(SOURCE / "examples/seed_file.py"))["read_seeds"]

SEEDS = [[1.5, -2, 0.25], [0, 1000, 3]]
PLAIN = "1.5 -2 0.25\n0 1e3 3\n"


class SeedFile(harness.TestCase):
    def read(self, content):
        path = self.folder / "seeds.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_seeds(path)

    def test_layouts(self):
        for text in (PLAIN,
                     "x,y,z\r\n1.5,-2,0.25\r\n0,1000,3\r\n,,\r\n",
                     "Run 7\n\nX (Mm);Y (Mm);Z (Mm)\n1,5;-2;0,25\n0;1000;3;\n",
                     '"z","id","x","y"\r"0.25","a","1.5","-2"\r"3","b","0","1000"',
                     ",x,y,z\n0,1.5,-2,0.25\n1,0,1000,3\n",
                     '"Q","Points:0","Points:1","Points:2"\n9, 1.5, -2, .25\n9, 0, 1000, 3\n',
                     "# y x z\n  \u22122 \t+1.5\u00a00.25 # first\n\n# second\n1.0D+03 0 3.\n\x1a",
                     "# the seeds are x y z\n1,5 -2 0,25\n0 1000 3\n",
                     "x [Mm]  y [Mm]  z [Mm]\n" + PLAIN,
                     "1.5\t-2\t0.25\n0\t1000\t3\n"):
            with self.subTest(text):
                self.assertEqual(self.read(text), SEEDS)

    def test_encodings(self):
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            with self.subTest(encoding):
                self.assertEqual(self.read(("Départs\n" + PLAIN).encode(encoding)), SEEDS)
        self.assertEqual(self.read(gzip.compress(PLAIN.encode())), SEEDS)

    def test_what_is_faulty_or_has_two_meanings_is_refused(self):
        for text, words in (("", "no seeds"), ("x,y,z\n", "no seeds"),
                            ("1 2 3\n4 5\n", "Line 2 has 2 columns"),
                            ("1,2,3,4\n", "Line 1 has 4 columns"),
                            ("1 2 e\n4 5 6\n", "Line 1 has 'e'"),
                            ("1,2,3\n4,,6\n", "Line 2 has ''"),
                            ("1 2 3\n4 nan 6\n", "Line 2 has 'nan'"),
                            ("x,y,z\n#DIV/0!,2,3\n4,5,6\n", "Line 2 has '#DIV/0!'"),
                            ("1,2,3\n4 5 6\n7 8 9\n", "Line 1 has 1 columns"),
                            ("1 2 1e999\n", "Line 1 has '1e999'"),
                            ("1,250;2;3\n", "decimals or thousands"),
                            ("1,5;2.5;3\n", "decimals or thousands"),
                            ("r,theta,phi\n1,2,3\n", "curved")):
            with self.subTest(text), self.assertRaisesRegex(ValueError, words):
                self.read(text)


harness.main()
