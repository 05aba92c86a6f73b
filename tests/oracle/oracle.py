"""Prints data/reference/oracle.csv: the exact projections at 40 digits, at each domain's corners and centre.

It shares no series with the library. Transverse Mercator is the meridian arc continued to a complex latitude,
and convergence and scale are found by differentiating. Needs Python 3.11 and mpmath.
"""

import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath as mp

mp.mp.dps = 40
ZONES = Path(__file__).parents[2] / "zone-defs" / "zones"
METRES = {"m": mp.mpf(1), "us_ft": mp.mpf(1200) / 3937}
ELLIPSOIDS = {
    "clarke_1866": (mp.mpf("6378206.4"), 1 - mp.mpf("6356583.8") / mp.mpf("6378206.4")),
    "grs_1980": (mp.mpf(6378137), 1 / mp.mpf("298.257222101")),
}

# From latitude and longitude east of the origin, in radians, to northing + i easting.
Projection = Callable[[mp.mpf, mp.mpf], mp.mpc]


def number(value: object) -> mp.mpf:
    top, _, bottom = str(value).partition("/")
    return mp.mpf(top) / mp.mpf(bottom or 1)


def degrees(text: str) -> mp.mpf:
    if text.startswith("atan("):
        return mp.degrees(mp.atan(number(text[5:-1])))
    *parts, side = text.split()
    return sum(mp.mpf(part) / 60**place for place, part in enumerate(parts)) * (-1 if side in "SW" else 1)


def metres(text: str) -> mp.mpf:
    value, unit = text.split()
    return mp.mpf(value) * METRES[unit]


class Ellipsoid:
    def __init__(self, axis: mp.mpf, flattening: mp.mpf) -> None:
        self.a, self.e2 = axis, flattening * (2 - flattening)
        self.e = mp.sqrt(self.e2)

    def isometric(self, lat: mp.mpc) -> mp.mpc:
        return mp.atanh(mp.sin(lat)) - self.e * mp.atanh(self.e * mp.sin(lat))

    def parallel_radius(self, lat: mp.mpf) -> mp.mpf:
        return self.a * mp.cos(lat) / mp.sqrt(1 - self.e2 * mp.sin(lat) ** 2)

    def arc(self, start: mp.mpf, end: mp.mpc) -> mp.mpc:
        return self.a * (1 - self.e2) * mp.quad(lambda t: (1 - self.e2 * mp.sin(t) ** 2) ** -1.5, [start, end])


def lambert(shape: Ellipsoid, origin: mp.mpf, parallels: list[mp.mpf]) -> Projection:
    first, last = parallels[0], parallels[-1]
    cone = mp.sin(first)
    if first != last:
        ratio = shape.parallel_radius(first) / shape.parallel_radius(last)
        cone = mp.log(ratio) / (shape.isometric(last) - shape.isometric(first))

    def from_apex(lat: mp.mpf, lon: mp.mpf) -> mp.mpc:
        power = shape.isometric(first) - shape.isometric(lat) - 1j * lon
        return -shape.parallel_radius(first) / cone * mp.exp(cone * power)

    return lambda lat, lon: from_apex(lat, lon) - from_apex(origin, 0)


def transverse_mercator(shape: Ellipsoid, origin: mp.mpf) -> Projection:
    def project(lat: mp.mpf, lon: mp.mpf) -> mp.mpc:
        goal = shape.isometric(lat) + 1j * lon
        return shape.arc(origin, mp.findroot(lambda z: shape.isometric(z) - goal, mp.asin(mp.tanh(goal))))

    return project


def oblique_mercator(shape: Ellipsoid, origin: mp.mpf, azimuth: mp.mpf) -> Projection:
    """Onto Hotine's aposphere, and then a Mercator projection of it, turned to the central line."""
    power = mp.sqrt(1 + shape.e2 * mp.cos(origin) ** 4 / (1 - shape.e2))
    radius = shape.a * mp.sqrt(1 - shape.e2) / (1 - shape.e2 * mp.sin(origin) ** 2)
    centre = mp.asin(mp.sin(origin) / power)
    crossing = mp.asin(mp.cos(centre) * mp.sin(azimuth))
    node = mp.asin(mp.tan(centre) * mp.tan(crossing))

    def project(lat: mp.mpf, lon: mp.mpf) -> mp.mpc:
        q = power * (shape.isometric(lat) - shape.isometric(origin)) + mp.atanh(mp.sin(centre))
        east, up = mp.sin(power * lon + node), mp.sinh(q)
        along = mp.atan2(up * mp.cos(crossing) + east * mp.sin(crossing), mp.cos(power * lon + node))
        across = mp.atanh((east * mp.cos(crossing) - up * mp.sin(crossing)) / mp.cosh(q))
        return radius * mp.mpc(along, across) * mp.expj(azimuth)

    return project


def guam(shape: Ellipsoid, origin: mp.mpf) -> Projection:
    def project(lat: mp.mpf, lon: mp.mpf) -> mp.mpc:
        x = shape.parallel_radius(lat) * lon
        rise = x * x * mp.tan(lat) * mp.sqrt(1 - shape.e2 * mp.sin(lat) ** 2) / (2 * shape.a)
        return mp.mpc(shape.arc(origin, lat) + rise, x)

    return project


def projection_of(shape: Ellipsoid, given: dict[str, Any]) -> Projection:
    origin = mp.radians(degrees(given["origin_latitude"]))
    match given["kind"]:
        case "lambert" | "lambert_1sp":
            parallels = [mp.radians(degrees(text)) for text in given.get("standard_parallels", [])]
            return lambert(shape, origin, parallels or [origin])
        case "transverse_mercator":
            return transverse_mercator(shape, origin)
        case "oblique_mercator":
            return oblique_mercator(shape, origin, mp.radians(degrees(given["azimuth"])))
    return guam(shape, origin)


def positions(zone: dict[str, Any], meridian: mp.mpf) -> list[tuple[float, float]]:
    """The centre and the corners of the domain, a hair inside it."""
    area, tables = zone["area"], zone.get("tables", {})
    lats = [degrees(text) for text in [area["south"], area["north"], *tables.get("latitudes", [])]]
    lons = [degrees(text) for text in [area["west"], area["east"], *tables.get("longitudes", [])]]
    lons = [wrapped(lon - meridian) + meridian for lon in lons]
    lats, lons = ([min(values) - 0.999999, max(values) + 0.999999] for values in (lats, lons))
    points = [(sum(lats) / 2, sum(lons) / 2), *((lat, lon) for lat in lats for lon in lons)]
    return [(round(float(lat), 7), round(float(wrapped(lon)), 7)) for lat, lon in points]


def wrapped(angle: mp.mpf) -> mp.mpf:
    return (angle + 180) % 360 - 180


def main() -> None:
    print("system,ngs_code,lat,lon,x,y,convergence,scale")
    for path in sorted(ZONES.glob("*/*.toml")):
        zone = tomllib.loads(path.read_text())
        given, shape = zone["projection"], Ellipsoid(*ELLIPSOIDS[zone["ellipsoid"]])
        project, meridian = projection_of(shape, given), degrees(given["origin_longitude"])
        scale = number(given.get("scale", 1)) * number(given.get("ellipsoid_scale", 1))
        false_origin = mp.mpc(metres(given["false_northing"]), metres(given["false_easting"]))
        for position in positions(zone, meridian):
            lat, lon = mp.radians(position[0]), mp.radians(wrapped(position[1] - meridian))
            point, step = project(lat, lon), mp.mpf(10) ** -18
            slope = scale * (project(lat, lon + step) - point) / (1j * step * shape.parallel_radius(lat))
            factors = [-mp.degrees(mp.arg(slope)), abs(slope)] if given["kind"] != "guam" else []
            point = false_origin + scale * point
            figures = [repr(float(value)) for value in [*position, point.imag, point.real, *factors]]
            print(zone["system"], zone["ngs_code"], *figures, *[""] * (6 - len(figures)), sep=",")


if __name__ == "__main__":
    main()
