"""Writes synoptic.fits: an invented Sun in the format of a GONG synoptic map.

It has polar fields, bipolar active regions with Hale's and Joy's laws, and the spread-out remains
of older regions, which open coronal holes at low latitudes. Run it with any Python that has NumPy.
"""
from pathlib import Path
from typing import Any, Mapping, Union

import numpy as np

Array = Any

COLUMNS, ROWS = 180, 90
FIRST_LONGITUDE = 60
# Longitude, latitude, the distance between the two polarities and the radius of each (all in
# degrees), and the peak field in gauss.
REGIONS = ((40, 17, 10, 4, 190), (105, -14, 12, 4.5, 230), (168, 22, 9, 3.5, 200),
           (232, -19, 9, 3.5, 150), (292, 12, 13, 5, 210), (330, -9, 8, 3, 130),
           (195, -8, 44, 15, 13), (345, 24, 38, 14, 11), (85, 28, 30, 12, 9))


def fits_header(cards: Mapping[str, Union[bool, float, str]]) -> bytes:
    text = ""
    for key, value in cards.items():
        if isinstance(value, str):
            shown = f"'{value:8}'"
        else:
            shown = f"{'FT'[value] if isinstance(value, bool) else repr(value).upper():>20}"
        text += f"{key:8}= {shown}".ljust(80)
    text += "END"
    return (text + " " * (-len(text) % 2880)).encode()


def fits_image(values: Array, **cards: Union[bool, float, str]) -> bytes:
    """A whole FITS file of float32 values, whose last index is the first axis."""
    sizes = {f"NAXIS{n + 1}": size for n, size in enumerate(values.shape[::-1])}
    data = values.astype(">f4").tobytes()
    header = fits_header({"SIMPLE": True, "BITPIX": -32, "NAXIS": values.ndim, **sizes, **cards})
    return header + data + bytes(-len(data) % 2880)


def direction(longitude: Array, latitude: Array) -> Array:
    lon, lat = np.broadcast_arrays(np.radians(longitude), np.radians(latitude))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def radial_field(places: Array) -> Array:
    field = 5 * places[..., 2] ** 7
    for longitude, latitude, distance, radius, peak in REGIONS:
        tilt = np.radians(latitude / 2)
        for side in (1, -1):  # the leading polarity, then the following one
            centre = direction(longitude + side * distance / 2 * np.cos(tilt),
                               latitude - side * distance / 2 * np.sin(tilt))
            spot = np.exp(2 * (places @ centre - 1) / np.radians(radius) ** 2)
            field += side * np.sign(latitude) * peak * spot
    return field


def main() -> None:
    longitudes = FIRST_LONGITUDE + (np.arange(COLUMNS) + 0.5) * 360 / COLUMNS
    latitudes = np.degrees(np.arcsin((np.arange(ROWS) + 0.5) * 2 / ROWS - 1))
    Path(__file__).with_name("synoptic.fits").write_bytes(fits_image(
        radial_field(direction(longitudes, latitudes[:, None])),
        ORIGIN="Invented: not an observation", BUNIT="Gauss", LONG0=FIRST_LONGITUDE,
        CTYPE1="CRLN-CEA", CRPIX1=(COLUMNS + 1) / 2, CRVAL1=FIRST_LONGITUDE + 180,
        CDELT1=360 / COLUMNS, CTYPE2="CRLT-CEA", CRPIX2=(ROWS + 1) / 2, CRVAL2=0, CDELT2=2 / ROWS))


if __name__ == "__main__":
    main()
