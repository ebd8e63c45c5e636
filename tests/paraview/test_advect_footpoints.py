"""USlipAdvectFootpoints on flows whose paths are known."""
import numpy as np
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridWriter

import harness
from harness import (SAMPLE_DATA, array, attach, box_points, output, point_source, points,
                     rectilinear, source, structured)
from tracing import assert_near, cylinder_points, full_turn, norm, of_xyz, shell_points, vectors

SEEDS = np.array([(0.5, 0.1, 0), (-0.2, 0.7, 0), (0, 0, 0), (0.9, -0.3, 0)])
AXIS = np.linspace(-1, 1, 33)
HEIGHTS = np.array([0, 0.5])
DOME = dict(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")], Mesh="Nodes")


def advect(flow, seeds=SEEDS, **properties):
    return simple.USlipAdvectFootpoints(Input=flow, SeedSource=point_source(seeds), **properties)


def steady(velocity, y=AXIS):
    return source(rectilinear(AXIS, y, HEIGHTS, V=velocity(box_points(AXIS, y, HEIGHTS))))


def vortex(p):
    """Its upward part, and its values above the floor, must make no difference."""
    x, y, z = np.moveaxis(p, -1, 0)
    rate = np.exp(-x * x - y * y) + z
    return vectors(-y * rate, x * rate, 0.3)


def around_vortex(time, seeds=SEEDS):
    turned = (seeds[:, 0] + 1j * seeds[:, 1]) * np.exp(1j * time * np.exp(-norm(seeds)**2))
    return vectors(turned.real, turned.imag, 0)


class AdvectFootpoints(harness.TestCase):
    def ramped_shear(self):
        """V = (t sin(pi y), 0, 0), at uneven times."""
        entries = ""
        for n, time in enumerate((0, 0.5, 1.5, 2, 4)):
            velocity = of_xyz(lambda x, y, z: (time * np.sin(np.pi * y), 0, 0))
            writer = vtkXMLRectilinearGridWriter()
            writer.SetInputData(output(steady(velocity)))
            writer.SetFileName(str(self.folder / f"{n}.vtr"))
            writer.Write()
            entries += f'<DataSet timestep="{time}" file="{n}.vtr"/>'
        path = self.folder / "run.pvd"
        path.write_text(f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>')
        return simple.PVDReader(FileName=str(path))

    def test_a_steady_vortex(self):
        footpoints = advect(steady(vortex), SEEDS + (0, 0, 0.4), SteadyDuration=10)
        for time in (0, 10, 2.5, -3):
            assert_near(points(output(footpoints, time)), around_vortex(time), 1e-4)

    def test_a_vortex_on_a_cylinder_and_on_one_meridian_of_it(self):
        for phi in (full_turn(64), [0.7]):
            mesh = cylinder_points(np.linspace(0, 1, 17), phi, HEIGHTS)
            footpoints = advect(source(structured(mesh, V=vortex(mesh))), Geometry="Cylindrical")
            assert_near(points(output(footpoints, 10)), around_vortex(10), 2e-4)

    def test_a_sphere_turns_over_its_poles(self):
        mesh = shell_points([2, 3], np.linspace(0, np.pi, 33), full_turn(64))
        flow = source(structured(mesh, V=np.cross((1, 0, 0), mesh) + 0.1 * mesh))
        footpoints = advect(flow, [(0, 3, 0), (1.2, 1.6, 0)])
        assert_near(points(output(footpoints, 4)),
                    vectors([0, 1.2], *np.outer([np.cos(4), np.sin(4)], [2, 1.6])), 1e-4)

    def test_a_ramped_shear_across_a_periodic_wall(self):
        footpoints = advect(self.ramped_shear(), PeriodicX=1)
        for time in (4, 0.5, 1.1, 0, 9):
            shift = vectors(min(time, 4)**2 / 2 * np.sin(np.pi * SEEDS[:, 1]), 0, 0)
            result = output(footpoints, time)
            assert_near(array(result, "Displacement"), shift, 3e-4)
            assert_near(points(result), (SEEDS + shift + 1) % 2 - 1, 3e-4)

    def test_a_later_start_goes_both_ways(self):
        footpoints = advect(self.ramped_shear(), PeriodicX=1, StartTime=1.4)
        for time in (0.2, 3, 0):
            assert_near(array(output(footpoints, time), "Displacement")[:, 0],
                        (time**2 - 1.5**2) / 2 * np.sin(np.pi * SEEDS[:, 1]), 3e-4)

    def test_jumping_gives_the_bits_of_playing(self):
        run = self.ramped_shear()
        played = advect(run, PeriodicX=1)
        frames = {time: points(output(played, time)) for time in np.linspace(0, 4, 15)}
        for time in list(frames)[::-4]:
            assert_near(points(output(advect(run, PeriodicX=1), time)), frames[time])
            assert_near(points(output(played, time)), frames[time])

    def test_new_seeds_start_afresh_and_keep_their_arrays(self):
        footpoints = advect(steady(vortex))
        output(footpoints, 1)
        seeds = harness.with_points(harness.vtkPolyData(), SEEDS[:2] / 2)
        footpoints.SeedSource = source(attach(seeds, Label=[7, 8]))
        assert_near(points(output(footpoints, 1)), around_vortex(1, SEEDS[:2] / 2), 4e-5)
        assert_near(array(output(footpoints, 1), "Label"), [7, 8])

    def test_the_dome_agrees_with_a_plain_integration(self):
        run = simple.Lare3dReader(**DOME)
        seeds = SEEDS[:3] / 2
        footpoints = advect(run, seeds, PeriodicX=1, PeriodicY=1)
        ours = points(output(footpoints))  # asked for no time, it follows the named file
        self.assertGreater(np.min(ours[:, 0] - seeds[:, 0]), 0.1)
        # The flow is along x, so each seed stays on one line of the floor, which ParaView samples.
        times, x = run.TimestepValues[:], np.linspace(-0.99, 0.99, 400)
        for seed, found in zip(seeds, ours):
            line = simple.ResampleWithDataset(
                SourceDataArrays=run, DestinationMesh=point_source(box_points(x, seed[1], 0)))
            speeds = [array(output(line, time), "V")[:, 0] for time in times]
            position, step = seed[0], times[-1] / 2000
            for time in np.arange(0.5, 2000) * step:
                here = [np.interp(position, x, speed) for speed in speeds]
                position += step * np.interp(time, times, here)
            assert_near(found, [position, seed[1], 0], 2e-3)

    def test_a_shared_source_is_left_at_the_time_asked_for(self):
        run = simple.Lare3dReader(**DOME)
        for time in (run.TimestepValues[2], 0.8):
            footpoints = advect(run, SEEDS[:2], PeriodicX=1, PeriodicY=1)
            output(footpoints, time)
            left = array(run.GetClientSideObject().GetOutputDataObject(0), "B")
            assert_near(left, array(output(simple.Lare3dReader(**DOME), time), "B"))

    def test_walls_and_bad_data_stop_footpoints(self):
        def drift(p):
            return vectors(np.where((p[..., 1] == 0.75) & (p[..., 0] > 0), np.nan, 1), 0, 0)
        seeds = [(0.5, 0, 0), (-0.3, 0.75, 0), (-0.9, 0, 0), (5, 0, 0), (np.nan, 0, 0)]
        result = output(advect(steady(drift), seeds), 1)
        self.assert_warned("3 are outside", "1 met a velocity")
        assert_near(array(result, "FootpointState"), [1, 2, 0, 1, 1])
        assert_near(points(result)[0], (1, 0, 0), 0.02)
        assert_near(points(result)[2], (0.1, 0, 0), 1e-14)

    def test_unfit_input(self):
        field = simple.USlipAnalyticField(Resolution=[4] * 3)
        self.assert_refused(advect(field), "no vector 'V'", "'B'", time=1)
        cube = box_points(AXIS, AXIS, HEIGHTS)
        bent = source(structured(cube + 0.1 * np.sin(cube[..., ::-1]), V=cube))
        self.assert_refused(advect(bent), "curvilinear", time=1)
        self.assert_refused(advect(steady(lambda p: 1e9 * vortex(p))), "units", time=1)


if __name__ == "__main__":
    harness.main()
