"""The programs of docs/c-library.md compile, and print the exact values that the page shows."""
import re
import shlex
import shutil

import runner
from installed import install_and_move
from programs import BUILD, CACHE, SOURCE, InFolder, on_ranks, run

# A block of the page opens with its language, and the file or the program that it belongs to.
BLOCKS = re.findall(r"(?ms)^```(c|text)\b *(\S*)\n(.*?)^```",
                    (SOURCE / "docs/c-library.md").read_text())


def joined(name):
    return "".join(text for _, owner, text in BLOCKS if owner == name)


class Manual(InFolder):
    def assert_prints_what_the_page_shows(self, name, library, compiler, *arguments, launcher=()):
        libraries = install_and_move(BUILD, self.folder) / CACHE["CMAKE_INSTALL_LIBDIR"]
        flags = run("pkg-config", "--cflags", "--libs", library,
                    PKG_CONFIG_PATH=libraries / "pkgconfig")
        for file in ("common.h", f"{name}.c"):
            (self.folder / file).write_text(joined(file))
        program = self.folder / name
        run(compiler, "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"{program}.c",
            *shlex.split(flags), "-lm", "-o", program)
        self.assertEqual(run(*launcher, program, *arguments, cwd=SOURCE, LD_LIBRARY_PATH=libraries),
                         joined(name))

    def test_no_code_is_left_out(self):
        self.assertEqual({owner for language, owner, _ in BLOCKS if language == "c"},
                         {"common.h", "tour.c", "ranks.c", "files.c"})

    def test_tour(self):
        self.assert_prints_what_the_page_shows("tour", "uslip", CACHE["CMAKE_C_COMPILER"])

    def test_ranks(self):
        if not (shutil.which("mpicc") and shutil.which(CACHE.get("USLIP_MPIRUN", ""))):
            self.skipTest("this build has no MPI")
        self.assert_prints_what_the_page_shows("ranks", "uslip", "mpicc", launcher=on_ranks(3))

    def test_files(self):
        self.assert_prints_what_the_page_shows("files", "uslip_io", CACHE["CMAKE_C_COMPILER"],
                                               "sample_data/dome/0002.sdf")


runner.main()
