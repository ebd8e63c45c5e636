"""What must survive a Transform, and what Transform does to the field."""
import tempfile

import numpy as np
from paraview import simple

import harness
import wave_field
from harness import array, attach, box_points, output, rectilinear, source

AXIS = np.linspace(-1, 1, 17)


def wave():
    return source(rectilinear(AXIS, AXIS, AXIS, B=wave_field.field(box_points(AXIS, AXIS, AXIS))))


def moved(data, scale=(1, 1, 1), angles=(0, 0, 0)):
    result = simple.Transform(Input=data)
    result.Transform.Scale, result.Transform.Rotate = list(scale), list(angles)
    return result


class Smoothed(harness.TestCase):
    def significant(self, data):
        rates = output(simple.USlip(Input=data, ComputeError=1))
        return array(rates, "SigmaSignificantMagnitude") > 0

    def test_the_length_is_scaled_with_the_grid(self):
        def cropped(data):
            return simple.ExtractSubset(Input=data, VOI=[0, 15] * 3)

        def saved(data):
            simple.SaveData(f"{folder}/smooth.vts", data)
            return simple.OpenDataFile(f"{folder}/smooth.vts")

        smooth = simple.USlipSmoothField(Input=wave(), Length=0.13)
        for step in (lambda data: data), cropped, saved, lambda data: simple.USlip(Input=data):
            found = []
            for scale in 1, 8, 0.125:
                with tempfile.TemporaryDirectory() as folder:
                    found.append(self.significant(step(moved(smooth, [scale] * 3))))
            self.assertTrue(0 < found[0].mean() < 0.2)
            np.testing.assert_array_equal(found[1:], [found[0]] * 2)

    def test_periods_that_come_too_late_are_said(self):
        turn = np.linspace(0, 2 * np.pi, 25)
        b = wave_field.field(box_points(turn, AXIS, AXIS))
        grid = source(rectilinear(turn, AXIS, AXIS, B=b))
        periodic = dict(PeriodicX=1, Period=[2 * np.pi, 0, 0])
        output(simple.USlip(Input=simple.USlipSmoothField(Input=grid, Length=0.3), **periodic))
        self.assert_warned("smoothed with walls", "Smooth Field")
        output(simple.USlip(Input=simple.USlipSmoothField(Input=grid, Length=0.3, **periodic)))


class Scaled(harness.TestCase):
    def test_an_uneven_scale_is_said_and_calculator_is_the_cure(self):
        output(simple.USlip(Input=moved(wave(), (1, 1, 0.5))))
        self.assert_warned("stretched the vector 'B'", "Coordinate Results")
        exact = box_points(AXIS, AXIS, AXIS / 2)
        grid = source(rectilinear(AXIS, AXIS, AXIS, B=wave_field.field(exact)))
        cured = simple.Calculator(Input=moved(grid), CoordinateResults=1,
                                  Function="coordsX*iHat+coordsY*jHat+0.5*coordsZ*kHat")
        sigma = array(output(simple.USlip(Input=cured)), "Sigma")
        self.assertLess(wave_field.error(sigma, exact), 0.1)

    def test_an_even_scale_is_said_only_with_units(self):
        output(simple.USlip(Input=moved(wave(), [1e6] * 3)))
        output(simple.USlip(Input=moved(wave(), [1e6] * 3), Units="SI"))
        self.assert_warned("multiplied 'B' by 1e+06", "Length Scale")


class Prepared(harness.TestCase):
    def prepared(self, polar, on_cells=False, **settings):
        box = rectilinear(np.linspace(1, 2, 6), polar, np.linspace(0, 1, 7))
        ones = np.ones(box.GetNumberOfCells() if on_cells else box.GetNumberOfPoints())
        attach(box, on_cells, Br=ones, Bt=ones, Bp=ones, vr=ones, vt=ones, vp=ones)
        return simple.USlipPrepareField(Input=source(box), Coordinates="Spherical", **settings)

    def test_polar_cells_in_sine_latitude_are_said(self):
        sine = dict(PolarAxis="Sine Latitude", ThetaComponent="Southward")
        output(self.prepared(AXIS, True, **sine))
        self.assert_warned("middle in theta", "point data")
        output(self.prepared(AXIS / 2, True, **sine))
        output(self.prepared((AXIS[1:] + AXIS[:-1]) / 2, **sine))

    def test_a_turned_field_is_not_taken_for_unconverted(self):
        turned = moved(self.prepared(AXIS / 2 + 1), angles=(30, 10, 20))
        both = output(simple.USlipPrepareField(Input=turned, Component1="vr", Component2="vt",
                                               Component3="vp", ResultName="V"))
        np.testing.assert_allclose(array(both, "V"), array(both, "B"), atol=1e-6)


harness.main()
