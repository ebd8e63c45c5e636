"""Stock filters that resample, average, thin out, cut or warp the field, or that mix up records."""
import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData

import harness
import wave_field
from harness import array, attach, box_points, output, point_source, rectilinear, source
from table.grids import write
from tracing import gold_hoyle

X, Z = np.linspace(-1, 1, 17), np.linspace(0, 2, 17)
SEEDS = [[0, 0, 1], [0.03, 0.02, 1], [0.05, 0.05, 1]]
SI = {"Units": "SI", "LengthScale": 1e6, "FieldScale": 0.01, "Resistivity": 7}
JACOBIAN = np.array([[1, 0.3, 0.1], [-0.2, 0.7, 0.2], [0.1, -0.1, -1.7]])
DUPLICATE = 1


def middles(axis):
    return (axis[1:] + axis[:-1]) / 2


def on_cells(field, x=X, y=X):
    places = box_points(middles(x), middles(y), middles(Z))
    return attach(rectilinear(x, y, Z), on_cells=True, B=field(places))


def on_points(field=wave_field.field):
    image = vtkImageData()
    image.SetDimensions(17, 17, 17)
    image.SetOrigin(-1, -1, 0)
    image.SetSpacing([X[1] - X[0]] * 3)
    return source(attach(image, B=field(box_points(X, X, Z))))


def shell(theta, phi, cells=False, field=wave_field.field):
    axes = np.linspace(1, 2, 9), theta, phi
    places = wave_field.shell_points(*(map(middles, axes) if cells else axes))
    mesh = harness.structured(wave_field.shell_points(*axes))
    return source(attach(mesh, cells, B=field(places)))


def null_at(place):
    return lambda positions: (positions - place) @ JACOBIAN.T


def group(blocks):
    return simple.GroupDatasets(Input=[source(block) for block in blocks])


def line_map(data, seeds=SEEDS, **settings):
    return output(simple.USlipFieldLineMap(Input=data, SeedSource=point_source(seeds), **settings))


def nulls(data):
    return harness.points(output(simple.USlipNullPoints(Input=data)))


def subset(data, voi, rate=1, **settings):
    return simple.ExtractSubset(Input=data, VOI=voi, SampleRateI=rate, SampleRateJ=rate,
                                SampleRateK=rate, **settings)


class Case(harness.TestCase):
    def saved(self, data):
        return simple.OpenDataFile(write(output(data), self.folder / "saved"))


class Resampling(Case):
    def test_a_staircase_is_said_by_the_first_filter_that_meets_it(self):
        cells = simple.PointDatatoCellData(Input=on_points(gold_hoyle))
        rates = simple.USlip(Input=cells)
        image = simple.ResampleToImage(Input=rates, SamplingDimensions=[40] * 3)
        probed = simple.ResampleWithDataset(SourceDataArrays=rates, DestinationMesh=on_points())
        for stairs in image, probed, self.saved(image):
            for use in line_map, nulls:
                use(stairs)
                self.assert_warned("resampled from cells", "Use the cell data")
        again = simple.USlip(Input=image)
        output(again)
        self.assert_warned("resampled from cells")
        nulls(again)

    def test_resampled_points_are_no_staircase(self):
        cells = source(on_cells(null_at([0.12, 0.07, 1.03])))
        image = simple.ResampleToImage(Input=simple.CellDatatoPointData(Input=cells),
                                       SamplingDimensions=[40] * 3)
        for smooth in image, self.saved(image):
            np.testing.assert_allclose(nulls(smooth), [[0.12, 0.07, 1.03]], 0, 1e-6)

    def test_a_sample_rate_moves_cells_but_not_points(self):
        whole = [0, 16] * 3
        output(simple.USlip(Input=subset(on_points(), whole, 2)))
        cells = source(on_cells(wave_field.field))
        output(simple.USlip(Input=subset(cells, [4, 16, 4, 16, 4, 16])))
        self.assertEqual(self.take_messages(), [])
        for voi in whole, [10, 16, 0, 16, 0, 16]:
            output(simple.USlip(Input=subset(cells, voi, 2)))
            self.assert_warned("sample rate", "off centre")
        line_map(subset(simple.USlip(Input=cells), whole, 2))
        self.assert_warned("sample rate", "off centre")

    def test_a_plane_that_was_cut_before_uslip_is_said_once(self):
        cut = simple.Slice(Input=on_points(), Triangulatetheslice=0)
        harness.configure(cut.SliceType, Normal=[0, 1, 0], Origin=[0, 0.2, 1])
        for plane in (subset(on_points(), [0, 16, 9, 9, 0, 16]),
                      simple.USlipRebuildGrid(Input=simple.AppendDatasets(Input=[cut])),
                      subset(source(on_cells(wave_field.field)), [0, 16, 9, 10, 0, 16])):
            nulls(simple.USlip(Input=plane))
            self.assert_warned("cut from a three-dimensional grid", "along y")


class Averaging(Case):
    def test_no_crop_or_further_conversion_hides_it(self):
        averaged = simple.CellDatatoPointData(Input=source(on_cells(wave_field.field)))
        floor = subset(averaged, [3, 13, 3, 13, 0, 10])
        renamed = simple.Calculator(Input=floor, Function="2*B", ResultArrayName="Field")
        for hidden in floor, self.saved(floor), simple.PointDatatoCellData(Input=averaged):
            output(simple.USlip(Input=hidden))
            self.assert_warned("averaged from cells to points")
        output(simple.USlip(Input=renamed, MagneticField="Field"))
        self.assert_warned("'Field' has been averaged")

    def test_a_conversion_of_other_arrays_is_harmless(self):
        grid = rectilinear(X, X, Z, B=wave_field.field(box_points(X, X, Z)))
        attach(grid, on_cells=True, density=np.ones((16, 16, 16)))
        output(simple.USlip(Input=simple.CellDatatoPointData(Input=source(grid))))

    def test_a_null_beside_a_common_face_is_listed_once(self):
        place = [0.01, 0.02, 1.03]
        halves = X[:9], X[8:]
        for blocks in ([on_cells(null_at(place), x) for x in halves],
                       [on_cells(null_at(place), x, y) for x in halves for y in halves]):
            averaged = simple.CellDatatoPointData(Input=group(blocks))
            np.testing.assert_allclose(nulls(averaged), [place], 0, 1e-12)

    def test_a_null_beside_a_seam_is_listed_once(self):
        place = [1.3, 0.01, 0.5]
        cells = shell(np.linspace(0, np.pi, 25), np.linspace(0, 2 * np.pi, 49), True,
                      null_at(place))
        averaged = simple.CellDatatoPointData(Input=cells)
        for data in averaged, self.saved(averaged):
            np.testing.assert_allclose(nulls(data), [place], 0, 0.02)

    def test_ghosts_leave_uslip_with_their_owners_field(self):
        blocks = []
        for side, x in (-1, X[:10]), (1, X[7:]):
            is_ghost = side * box_points(middles(x), middles(X), middles(Z))[..., 0] < 0
            block = on_cells(lambda p: gold_hoyle(p) * ~is_ghost[..., None], x)
            blocks.append(attach(block, True, vtkGhostType=np.uint8(DUPLICATE) * is_ghost))
        joined, whole = (line_map(simple.CellDatatoPointData(Input=simple.USlip(Input=data)))
                         for data in (group(blocks), source(on_cells(gold_hoyle))))
        for name in "Twist", "Voltage", "Q":
            np.testing.assert_allclose(array(joined, name), array(whole, name), 1e-4)
        self.assertEqual(np.abs(array(blocks[0], "B")).sum(axis=-1).min(), 0)
        self.assertEqual(self.take_messages(), [])
        line_map(simple.CellDatatoPointData(Input=group(blocks)))
        self.assert_warned("ghost cells that hold no data")

    def test_cells_made_from_points_may_leave_a_seam_or_a_pole_open(self):
        theta, phi = np.linspace(0, np.pi, 17), np.linspace(0, 2 * np.pi, 33)
        seeds = [[1.2, -0.05, 0.3]]
        for rings in theta, middles(theta):
            line_map(simple.PointDatatoCellData(Input=simple.USlip(Input=shell(rings, phi))), seeds)
        self.assertEqual(self.take_messages(), [])
        for points, phrase in ((shell(theta, phi[:-1]), "gap of one cell in phi"),
                               (shell(theta[1:-1], phi), "short of the polar axis")):
            line_map(simple.PointDatatoCellData(Input=simple.USlip(Input=points)), seeds)
            self.assert_warned(phrase, "Use the point data")

    def test_a_cell_that_goes_all_round_has_no_centre(self):
        output(simple.USlip(Input=shell(np.linspace(0.5, 2, 9), np.array([0, 2 * np.pi]), True)))
        self.assert_warned("one cell along phi", "Prepare Field")


class Records(Case):
    def test_a_warp_that_keeps_the_bounds_is_noticed(self):
        places = box_points(X, X, Z)
        rates = simple.USlip(Input=source(harness.structured(places, B=gold_hoyle(places))), **SI)
        bulge = simple.Calculator(Input=rates, Function="coordsZ*(2-coordsZ)", ResultArrayName="s")
        line_map(simple.WarpByScalar(Input=bulge, Scalars=["POINTS", "s"], ScaleFactor=0))
        self.assertEqual(self.take_messages(), [])
        for warped in (simple.WarpByScalar(Input=bulge, Scalars=["POINTS", "s"], ScaleFactor=0.3),
                       simple.Calculator(Input=bulge, CoordinateResults=1,
                                         Function="coords+0.3*s*kHat")):
            line_map(warped)
            self.assert_warned("scaled or reshaped")

    def test_copies_of_a_periodic_wedge_may_close_the_turn(self):
        theta, seeds = np.linspace(0.3, 1.2, 9), [[0.6, -0.02, 1.1]]
        wedge = simple.USlip(Input=shell(theta, np.linspace(0, np.pi / 2, 9), field=gold_hoyle),
                             PeriodicZ=1)
        copies = [simple.Transform(Input=wedge) for _ in range(4)]
        for number, copy in enumerate(copies):
            copy.Transform.Rotate = [0, 0, 90 * number]
        np.testing.assert_allclose(array(line_map(simple.GroupDatasets(Input=copies), seeds), "Q"),
                                   array(line_map(wedge, seeds), "Q"), 1e-3)
        self.assertEqual(self.take_messages(), [])
        line_map(simple.GroupDatasets(Input=copies[2:]), seeds)
        self.assert_warned("now has walls")

    def test_an_appended_rate_keeps_its_units(self):
        field = on_points()
        first, same, other = (simple.USlip(Input=field, **units)
                              for units in ({}, {"Resistivity": 3}, SI))
        found = line_map(simple.AppendAttributes(Input=[first, same]),
                         SlippageArray="Sigma_input_1")
        np.testing.assert_allclose(array(found, "VSlip"), array(line_map(same), "VSlip"), 1e-12)
        line_map(simple.AppendAttributes(Input=[first, other]), SlippageArray="Sigma_input_1")
        self.assert_one_message("ERROR", "in other units than Sigma")
        line_map(simple.AppendAttributes(Input=[field, first, other]),
                 SlippageArray="Sigma_input_2")
        self.assert_warned("lost its units")

    def test_the_record_needs_no_sigma(self):
        field = on_points()
        for outputs in {"OutputSigma": 0}, {"OutputSigma": 0, "OutputSigmaAlpha": 0}:
            rates = simple.USlip(Input=field, **outputs, **SI)
            probed = simple.ResampleWithDataset(SourceDataArrays=rates, DestinationMesh=field)
            for later in simple.AppendAttributes(Input=[field, rates]), probed:
                np.testing.assert_allclose(array(line_map(later), "Voltage"),
                                           array(line_map(rates), "Voltage"), 1e-6)

    def test_a_loss_of_units_is_said_without_sigma_too(self):
        for outputs in {"OutputSigma": 0}, {"OutputSigma": 0, "OutputSigmaAlpha": 0}:
            scaled = simple.Transform(Input=simple.USlip(Input=on_points(), **outputs, **SI))
            scaled.Transform.Scale = [2, 2, 2]
            line_map(scaled)
            self.assert_warned("scaled or reshaped")
        places = box_points(X, X, Z)
        line_map(source(rectilinear(X, X, Z, B=gold_hoyle(places), SigmaAlpha=0 * places)))
        self.assert_warned("'SigmaAlpha' comes with no record")

    def test_a_mesh_does_not_lend_its_record_to_another_field(self):
        other = on_points(gold_hoyle)
        probed = simple.ResampleWithDataset(
            SourceDataArrays=other, DestinationMesh=simple.USlip(Input=on_points(), **SI))
        np.testing.assert_allclose(array(line_map(probed), "Voltage"),
                                   array(line_map(other), "Voltage"), 1e-6)


harness.main()
