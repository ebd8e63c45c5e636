"""Inputs whose parts do not belong together: other fields, mirrored curls, old maps, copies."""
import numpy as np
from paraview import simple

import harness
from harness import array, box_points, output, points, source, structured
from tracing import (CLOSED, OPEN, arrays_of, assert_near, blocks, box, box_grid, dipole,
                     gold_hoyle, linear_null, map_from, norm, of_xyz, shell_points, trace_map)

X = np.linspace(-1, 1, 21)
Z = np.linspace(0, 1, 11)
SEED = [(0.3, 0, 0.5)]
TWIST = 1 / (2 * np.pi * np.sqrt(1.09))  # of the Gold-Hoyle field's line through it


def saved(proxy, folder):
    simple.SaveData(str(folder / "grid.vts"), proxy=proxy)
    return simple.XMLStructuredGridReader(FileName=[str(folder / "grid.vts")])


def transformed(proxy, **motion):
    moved = simple.Transform(Input=proxy)
    harness.configure(moved.Transform, **motion)
    return moved


class OverwrittenArrays(harness.TestCase):
    VOLTAGE = 4 * np.pi * TWIST / np.sqrt(1.09)  # alpha |B| along the line, at a resistivity of 1

    def calculated(self, proxy, function, name="Result"):
        return simple.Calculator(Input=proxy, Function=function, ResultArrayName=name)

    def check_voltage(self, proxy, factor):
        voltage = array(output(map_from(proxy, SEED)), "Voltage")
        assert_near(voltage, factor * self.VOLTAGE, relative=1e-2)

    def test_a_second_calculator_with_the_default_name(self):
        rates = simple.USlip(Input=self.calculated(box(gold_hoyle, X, X, Z), "3"),
                             ResistivityArray="Result")
        output(map_from(self.calculated(rates, "SigmaMagnitude"), SEED))
        self.assert_warned("'Result'", "overwritten", "another name")
        output(map_from(self.calculated(rates, "SigmaMagnitude"), SEED, ComputeVoltage=0))
        self.check_voltage(self.calculated(rates, "SigmaMagnitude", "Copy"), 3)

    def test_a_second_vorticity(self):
        def with_curl(proxy, name):
            return simple.Gradient(Input=proxy, ScalarArray=["POINTS", name], ComputeVorticity=1)

        grid = box(gold_hoyle, X, X, Z, V=lambda p: 3 * gold_hoyle(p))
        rates = simple.USlip(Input=with_curl(grid, "B"), SuppliedCurlB="Vorticity")
        output(map_from(with_curl(rates, "V"), SEED))
        self.assert_warned("'Vorticity'", "overwritten")

    def test_a_field_that_is_scaled_a_second_time(self):
        rates = simple.USlip(Input=box(gold_hoyle, X, X, Z), Units="SI", FieldScale=0.01)
        output(map_from(self.calculated(rates, "0.01 * B", "B"), SEED))
        self.assert_warned("'B'", "overwritten")
        in_tesla = self.calculated(rates, "0.01 * B", "BT")
        output(map_from(in_tesla, SEED, MagneticField="BT"))
        self.assert_warned("Set Magnetic Field to 'B'")
        self.check_voltage(in_tesla, 0.01 / (4e-7 * np.pi))


class AnotherField(harness.TestCase):
    def rates(self, other):
        return simple.USlip(Input=box(gold_hoyle, X, X, Z, Btot=other), MagneticField="Btot")

    def test_each_filter_names_the_field_of_the_rates(self):
        rates = self.rates(lambda p: gold_hoyle(p) + (0, 0, 0.05))
        stored = saved(transformed(rates, Translate=[0.1, 0, 0]), self.folder)
        for made in (map_from(rates, SEED), map_from(stored, SEED),
                     simple.USlipNullPoints(Input=rates), simple.USlipSkeleton(Input=rates),
                     simple.USlipSeeds(Input=rates, Resolution=4),
                     simple.USlipOverview(Input=rates, Resolution=4, NumberOfLines=2)):
            output(made)
            self.assert_warned("from 'Btot'", "uses 'B'", "Set Magnetic Field to 'Btot'")
            made.MagneticField = ["POINTS", "Btot"]
            output(made)
            self.assertEqual(self.take_messages(), [])

    def test_the_measured_rate_does_too(self):
        files = sorted(str(path) for path in (harness.SAMPLE_DATA / "flow").glob("*.sdf"))
        reader = simple.OpenDataFile(files)
        total = simple.Calculator(Input=reader, ResultArrayName="Btot", Function="B + kHat")
        rates = simple.USlip(Input=total, MagneticField="Btot")
        output(simple.USlipMeasuredSlippage(Input=rates), reader.TimestepValues[1])
        self.assert_warned("Set Magnetic Field to 'Btot'")

    def test_a_multiple_a_choice_and_new_rates_are_quiet(self):
        trace_map(self.rates(lambda p: 3 * gold_hoyle(p)), SEED)
        rates = self.rates(lambda p: gold_hoyle(p) + (0, 0, 2))
        output(simple.USlipNullPoints(Input=rates, MagneticField="B"))
        trace_map(simple.USlip(Input=rates), SEED)


class Mirrors(harness.TestCase):
    def field(self, x=X):
        at = box_points(x, X, Z)
        curl = 2 * gold_hoyle(at) / (1 + norm(at[..., :2]) ** 2)[..., None]
        return source(structured(at, B=gold_hoyle(at), J=curl))

    def mirrors(self, proxy):
        yield simple.USlipRebuildGrid(Input=simple.Reflect(Input=proxy, Plane="X", CopyInput=0))
        yield saved(transformed(proxy, Scale=[-1, 1, 1]), self.folder)

    def test_a_mirror_after_uslip_reverses_twist_and_voltage(self):
        for role in ("SuppliedCurlB", "NonIdealTerm"):
            for mirrored in self.mirrors(simple.USlip(Input=self.field(), **{role: "J"})):
                found = trace_map(mirrored, SEED)
                self.assert_warned("points against the curl", "mirror")
                assert_near(found["Twist"], -TWIST, relative=0.02)
                assert_near(found["Voltage"], -2 / 1.09, relative=0.02)

    def test_a_mirror_before_uslip_is_said(self):
        for mirrored in self.mirrors(self.field()):
            output(simple.USlip(Input=mirrored, SuppliedCurlB="J"))
            self.assert_warned("times the curl", "about -", "mirrored")

    def test_a_grid_that_is_joined_to_its_image_is_said(self):
        half = self.field(X[10:])
        image = transformed(half, Scale=[-1, 1, 1])
        output(simple.USlip(Input=blocks([output(half), output(image)]), SuppliedCurlB="J"))
        self.assert_warned("in a part of the grid")


class InnerSpheres(harness.TestCase):
    def test_a_sphere_that_misses_the_samples_is_ignored(self):
        shell = shell_points(np.linspace(1, 2.5, 12), np.linspace(0, np.pi, 17),
                             np.linspace(0, 2 * np.pi, 21))
        seeds = np.array([(1.1, 0, -0.1), (0.01, 0.02, 1.4)])
        for shift, radius, geometry in [((5, 0, 1), 1.2, "Automatic"),
                                        ((0.1, 0, 0), 0.85, "Automatic"),
                                        ((0, 0, 0), 0.99, "Curvilinear")]:
            grid = source(structured(shell + shift, B=dipole()(shell)))
            found = trace_map(grid, seeds + shift, InnerRadius=radius, Geometry=geometry,
                              Photosphere="Automatic" if any(shift) else "Low X or R")
            self.assert_warned("does not reach")
            assert_near(found["Connectivity"], (CLOSED, OPEN))

    def test_nulls_within_it_are_left_out(self):
        grid = box(lambda p: linear_null(p - 0.11), X, X, X, Rate=lambda p: norm(p))
        for radius, count in ((0.15, 1), (0.25, 0)):
            nulls = simple.USlipNullPoints(Input=grid, InnerRadius=radius)
            self.assertEqual(output(nulls).GetNumberOfPoints(), count)
            overview = simple.USlipOverview(Input=grid, InnerRadius=radius, RateArray="Rate",
                                            Resolution=6, NumberOfLines=0)
            overview.UpdatePipeline()
            drawn = overview.GetClientSideObject().GetOutputDataObject(3)
            self.assertEqual(drawn.GetNumberOfPoints(), count)


class Seeds(harness.TestCase):
    def test_equal_flux_says_how_much_has_no_data(self):
        holed = of_xyz(lambda x, y, z: (0, 0, np.where(x < -0.55, np.nan, 1)))
        seeds = output(simple.USlipSeeds(Input=box(holed, X, X, Z), Mode="Equal Flux",
                                         Resolution=20))
        self.assert_warned("25% of the surface", "Height")
        assert_near(array(seeds, "Flux").sum(), 3, 1e-9)

    def test_the_strongest_seeds_keep_apart_across_a_seam(self):
        wave = of_xyz(lambda x, y, z: (0, 0, 1))
        grid = box(wave, X, X, Z, Rate=lambda p: np.exp(-4 * norm(abs(p) - (0, 1, 0.5))))
        seeds = points(output(simple.USlipSeeds(Input=grid, Mode="Strongest Slippage", PeriodicY=1,
                                                RateArray="Rate", NumberOfSeeds=2)))
        step = seeds[1] - seeds[0]
        self.assertGreater(norm(step - (0, 2 * round(step[1] / 2), 0)), 0.15)

    def test_overlapping_blocks_count_once_in_the_level(self):
        """The strongest tenth of the volume is where x > 0.8."""
        x, y = np.linspace(-1, 1, 201), X[::4]
        grids = [box_grid(gold_hoyle, part, y, y, Rate=lambda p: 1 + p[..., 0])
                 for part in (x, x[:150])]
        overview = simple.USlipOverview(Input=blocks(grids), RateArray="Rate", WallMargin=0,
                                        Clearance=0, Resolution=4, NumberOfLines=0)
        assert_near(array(output(overview), "Level"), 1.8, 0.011)

    def test_a_map_drops_the_results_of_an_earlier_one(self):
        grid = box(gold_hoyle, X, X, Z)
        plane = simple.Plane(Origin=[0, 0, 0.5], Point1=[0.2, 0, 0.5], Point2=[0, 0.2, 0.5])
        earlier = simple.USlipFieldLineMap(Input=simple.USlip(Input=grid), SeedSource=plane,
                                           MarkSeparatrices=1)
        own = simple.Calculator(Input=plane, ResultArrayName="Twist", Function="1")
        for seeds, kept in ((earlier, set()), (own, {"Twist"})):
            later = output(simple.USlipFieldLineMap(Input=grid, SeedSource=seeds, ComputeTwist=0))
            names = set(arrays_of(later.GetPointData()))
            self.assertEqual({"Twist", "VSlip", "Separatrix"} & names, kept)


harness.main()
