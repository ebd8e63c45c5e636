"""The installed C library, used by the example simulation in each of the documented ways."""
import math
import re
import shlex
import shutil

import runner
from installed import CMAKE, install_and_move
from programs import BUILD, CACHE, InFolder, run

C_COMPILER = CACHE["CMAKE_C_COMPILER"]
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


class Library(InFolder):
    def setUp(self):
        super().setUp()
        self.prefix = install_and_move(BUILD, self.folder)
        self.libraries = self.prefix / CACHE["CMAKE_INSTALL_LIBDIR"]
        self.headers = sorted((self.prefix / "include/uslip").glob("*.h"))
        self.example = self.prefix / "share/USlip/examples/c"

    def assert_simulates(self, program, **variables):
        rates = re.findall(r"t = (\S+): largest slippage rate (\S+)", run(program, **variables))
        self.assertEqual(len(rates), 5)
        for time, rate in rates:
            amplitude = 0.5 * math.exp(-0.1 * float(time))
            self.assertAlmostEqual(float(rate), 0.1 * amplitude / (1 + amplitude**2), delta=5e-5)

    def build_with_cmake(self):
        build = self.folder / "build"
        run(CMAKE, "-S", self.example, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run(CMAKE, "--build", build)
        return build / "simulation"

    def build_with_pkg_config(self, *options):
        flags = run("pkg-config", "--cflags", "--libs", *options, "uslip",
                    PKG_CONFIG_PATH=self.libraries / "pkgconfig")
        program = self.folder / "simulation"
        run(C_COMPILER, "-std=c11", *STRICT, self.example / "simulation.c", *shlex.split(flags),
            "-lm", "-o", program)
        return program

    def remove_shared_libraries(self):
        for library in self.libraries.glob("*.so*"):
            library.unlink()

    def symbols(self, pattern, *options):
        libraries = list(self.libraries.glob(pattern))
        listing = run("nm", "--defined-only", "--extern-only", *options, *libraries)
        return set(re.findall(r"(?m)^[0-9a-f]+ \w (.+)$", listing))

    def test_cmake_package(self):
        self.assert_simulates(self.build_with_cmake())

    def test_cmake_package_with_the_static_library(self):
        project = self.example / "CMakeLists.txt"
        project.write_text(project.read_text().replace("REQUIRED", "REQUIRED COMPONENTS static")
                           .replace("USlip::uslip", "USlip::uslip_static"))
        program = self.build_with_cmake()
        shutil.rmtree(self.prefix)
        self.assert_simulates(program)

    def test_pkg_config(self):
        self.assert_simulates(self.build_with_pkg_config(), LD_LIBRARY_PATH=self.libraries)

    def test_pkg_config_with_the_static_library(self):
        self.remove_shared_libraries()
        self.assert_simulates(self.build_with_pkg_config("--static"))

    def test_shared_libraries_export_just_what_the_headers_declare(self):
        text = "".join(header.read_text() for header in self.headers)
        declared = set(re.findall(r"(?m)^USLIP_API[^(;]*\b(uslip_\w+)\(", text))
        self.assertIn("uslip_compute_slippage", declared)
        self.assertEqual(self.symbols("*.so", "--dynamic"), declared)

    def test_static_libraries_define_only_prefixed_names(self):
        # Names with a dot are the compiler's own, such as the lock of an OpenMP critical section.
        names = {name for name in self.symbols("*.a") if "." not in name}
        self.assertIn("uslip_compute_slippage", names)
        self.assertEqual([name for name in names if not name.startswith("uslip_")], [])

    def test_each_header_stands_alone_in_c_and_in_cpp(self):
        check = ["-fsyntax-only", *STRICT, "-I", self.prefix / "include"]
        sources = [self.folder / f"{header.stem}.c" for header in self.headers]
        for source in sources:
            source.write_text(f"#include <uslip/{source.stem}.h>\nextern int not_empty;\n")
        run(C_COMPILER, "-std=c11", *check, *sources)
        run(CACHE["CMAKE_CXX_COMPILER"], "-std=c++11", *check, "-xc++", *sources)

    def test_umbrella_header_includes_all_others(self):
        umbrella = (self.prefix / "include/uslip/uslip.h").read_text()
        self.assertEqual({"uslip.h", *re.findall(r'"uslip/(.*)"', umbrella)},
                         {header.name for header in self.headers})


runner.main()
