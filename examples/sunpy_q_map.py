"""From a sunpy map to its coronal holes and its squashing factor. Run with plain Python."""
import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import sunpy.map
from astropy.io import fits

import uslip

SAMPLE = Path(__file__).resolve().parent.parent / "sample_data/magnetogram/synoptic.fits"


def load(path: Path) -> sunpy.map.GenericMap:
    """sunpy needs the units of the axes, which some observatories leave out."""
    data, header = fits.getdata(path, header=True)
    return sunpy.map.Map(data, {"CUNIT1": "deg", "CUNIT2": "deg", **header})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=Path, nargs="?", default=SAMPLE,
                        help="a synoptic map of the radial field (default: the sample)")
    parser.add_argument("--output", type=Path, default=Path("q-map.png"), metavar="PICTURE",
                        help="(default: %(default)s)")
    parser.add_argument("--rows", type=int, default=360,
                        help="of seeds, from pole to pole (default: %(default)s)")
    options = parser.parse_args()

    magnetogram = uslip.from_sunpy(load(options.map))
    corona = magnetogram.potential_field(number_of_cells=(60, options.rows // 2, options.rows))
    step = 180 / options.rows
    longitude, latitude = np.arange(step / 2, 360, step), np.arange(step / 2 - 90, 90, step)
    seeds = uslip.points(1, np.radians(90 - latitude), np.radians(longitude), "spherical")
    found = corona.map(seeds, compute_twist=False, compute_voltage=False)

    is_open = found.connectivity == 1
    area = np.average(is_open.mean(axis=1), weights=np.cos(np.radians(latitude)))
    print(f"Open flux {corona.open_flux:.3f}, from {area:.1%} of the Sun's area")

    figure, axes = plt.subplots(figsize=(10, 4.6), layout="constrained")
    image = axes.pcolormesh(longitude, latitude, found.s_log_q, cmap="RdBu_r", vmin=-4, vmax=4)
    axes.contour(longitude, latitude, is_open, [0.5], colors="black", linewidths=0.7)
    axes.set(xlabel="Carrington longitude (degrees)", ylabel="Latitude (degrees)", aspect=1,
             xticks=range(0, 361, 60), yticks=range(-90, 91, 30))
    figure.colorbar(image, label="Signed log Q (blue is open)", shrink=0.9)
    figure.savefig(options.output, dpi=120)
    print(f"Wrote {options.output}")


if __name__ == "__main__":
    main()
