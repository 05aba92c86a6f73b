"""Site calibration, against NumPy's least squares and PROJ."""

import hashlib
import pickle
import warnings
from pathlib import Path

import geopandas
import numpy as np
import pyproj
import pytest

import pystateplane as sp

CENTRES = {
    "EPSG:6565": (2210000, 340000),
    "1927:3702": (2241000, 340000),
    "EPSG:6534": (200000, 250000),
    "1983:5001:m": (775000, 720000),
    "2022:420001:m": None,
}


def write(name, columns, names=None, header="name,x,y,z"):
    names = names or [f"P{number}" for number in range(len(columns))]
    rows = [",".join([name, *map(str, row)]) for name, row in zip(names, columns, strict=True)]
    Path(name).write_text("\n".join([header, *rows] if header else rows) + "\n")
    return name


def seeded_site(seed, zone="EPSG:6565", count=7, noise=0.02):
    """The control and the site, each as x, y and z."""
    random = np.random.default_rng(seed)
    centre = CENTRES[zone] or sp.Transformer("natrf2022", zone).transform(40.3, -77)
    offsets = random.uniform(-1500, 1500, (count, 2))
    control = np.column_stack([offsets + centre, random.uniform(300, 340, count)])
    turned = (offsets @ [1, 1j]) * np.exp(1j * random.uniform(-3, 3)) * random.uniform(0.9999, 1.0002)
    site = np.column_stack(
        [turned.real + 5000, turned.imag + 5000, control[:, 2] - 200 + offsets @ [2e-5, -4e-5]]
    )
    return control, site + random.normal(0, noise, site.shape)


def least_squares(control, site):
    """Where NumPy's similarity puts the control."""
    x, y = (control[:, :2] - control[:, :2].mean(0)).T
    one, zero = np.ones_like(x), np.zeros_like(x)
    design = np.vstack([np.column_stack([x, y, one, zero]), np.column_stack([y, -x, zero, one])])
    return (design @ np.linalg.lstsq(design, site[:, :2].T.ravel())[0]).reshape(2, -1).T


def calibrate(control, site, zone="EPSG:6565", **options):
    return sp.calibrate(write("control.csv", control), write("site.csv", site), zone, **options)


@pytest.mark.filterwarnings("ignore:.*(blunder|ppm from)")
@pytest.mark.parametrize("zone", CENTRES)
@pytest.mark.parametrize("seed", range(4))
def test_the_fit_is_numpys(zone, seed):
    control, site = seeded_site(seed, zone)
    fit = calibrate(control, site, zone, vertical="plane", output="job.toml")
    expected = least_squares(control, site)
    design = np.column_stack([np.ones(len(site)), expected])
    heights = control[:, 2] + design @ np.linalg.lstsq(design, site[:, 2] - control[:, 2])[0]
    expected = np.column_stack([expected, heights])

    residuals = [[point[f"residual_{axis}"] for axis in "xyz"] for point in fit.points]
    assert np.abs(site - expected - residuals).max() < 1e-4
    assert (
        np.abs(np.column_stack(sp.Transformer(zone, "job.toml").transform(*control.T)) - expected).max()
        < 1e-4
    )
    back = pickle.loads(pickle.dumps(sp.Transformer(fit.crs, zone))).transform(*expected.T)
    assert np.abs(np.column_stack(back) - control).max() < 1e-4


def test_proj_and_geopandas_get_our_coordinates_from_our_wkt():
    control, site = seeded_site(1)
    fit = calibrate(control, site, vertical="none", output="job.toml")
    by_proj = pyproj.Transformer.from_crs(6565, fit.crs.to_wkt(), always_xy=True).transform(*control.T[:2])
    assert np.abs(np.column_stack(by_proj) - least_squares(control, site)).max() < 1e-4

    for name in ("site.gpkg", "site.geojson"):
        sp.convert_file("control.csv", name, 6565, "job.toml")
        back = geopandas.read_file(name).to_crs(6565).get_coordinates()
        assert np.abs(back - control[:, :2]).max(axis=None) < 2e-4
    with pytest.warns(sp.StatePlaneWarning, match="WKT 2"):
        sp.convert_file("control.csv", "site.shp", 6565, "job.toml")
    assert Path("site.prj").read_text().startswith("DERIVEDPROJCRS")


def test_the_scale_can_be_held():
    control, site = seeded_site(2)
    with warnings.catch_warnings(action="ignore"):
        assert calibrate(control, site, scale=1).scale == 1
        held = calibrate(control, site, scale="combined", height=320)
    lat, lon = pyproj.Transformer.from_crs(6565, 6318).transform(*control[:, :2].mean(0))
    grid_scale = pyproj.Proj("EPSG:6565").get_factors(lon, lat).meridional_scale
    assert held.scale == pytest.approx((1 + 320 / 20_906_000) / grid_scale, abs=5e-8)


def test_control_may_be_in_degrees_and_the_site_a_point_file():
    control, site = seeded_site(3, noise=0)
    lat, lon = pyproj.Transformer.from_crs(6565, 6318).transform(*control.T[:2])
    names = [str(number) for number in range(7)]
    write("gnss.csv", np.column_stack([lat, lon, control[:, 2] * 1200 / 3937]), names, "name,lat,lon,h")
    write("site.txt", site[:, [1, 0, 2]], [f"{name}.0" for name in names], header=None)
    fit = sp.calibrate("gnss.csv", "site.txt", 6565, source="nad83-2011+ellipsoid:m", vertical="plane")
    assert max(fit.rms, fit.vertical_rms) < 1e-4
    assert fit.vertical_offset == pytest.approx((site - control)[:, 2].mean(), abs=1e-4)


@pytest.mark.parametrize(("axis", "what"), [(0, "position"), (2, "height")])
def test_a_blunder_is_named_and_can_be_left_out_or_checked(axis, what):
    control, site = seeded_site(5)
    site[3, axis] += 1
    with pytest.warns(sp.StatePlaneWarning, match=f"`P3` is a likely blunder: its {what}"):
        calibrate(control, site)
    assert len(calibrate(control, site, exclude=["P3"]).points) == 6
    with pytest.warns(sp.StatePlaneWarning, match="the check `P3`"):
        assert calibrate(control, site, check="P3").rms < 0.05


def test_two_points_and_a_wrong_unit_are_warned_of():
    control, site = seeded_site(6, noise=0)
    with pytest.warns(sp.StatePlaneWarning, match="nothing to check"):
        calibrate(control[:2], site[:2])
    with pytest.warns(sp.StatePlaneWarning, match="unit seems to be metres"):
        calibrate(control[:, :2], site[:, :2] * 0.3048)
    assert calibrate(control, site * 1200 / 3937, unit="m").rms < 1e-6


def test_bad_points_are_named_and_no_file_is_written():
    control, site = seeded_site(7)
    in_line = np.outer(np.arange(4), [100, 50, 1])
    for given_control, given_site, options, words in [
        (control[:1], site[:1], {}, "too few.*`P0`"),
        (control[[0, 1, 1]], site[:3], {}, "`P1` and `P2` are coincident"),
        (control, site[:, [1, 0, 2]], {}, "mirror.*swapped"),
        (control[0] + in_line, site[0] + in_line, {"vertical": "plane"}, "`P3` lie in a line"),
        (control, site, {"exclude": "P9"}, "`P9`"),
    ]:
        with pytest.raises(sp.Error, match=words):
            calibrate(given_control, given_site, output="job.toml", report="job.html", **options)
    write("twice.csv", site[:3], ["P0", "P1", "p1"])
    with pytest.raises(sp.Error, match="more than one point named `p1`"):
        sp.calibrate("control.csv", "twice.csv", 6565, output="job.toml")
    assert not list(Path().glob("job.*"))


def test_a_record_has_the_checksums_every_failed_row_and_no_markup_of_the_users():
    control, site = seeded_site(8)
    calibrate(control, site, report="fit.html")
    assert hashlib.sha256(Path("site.csv").read_bytes()).hexdigest() in Path("fit.html").read_text()

    Path("deed.csv").write_text("name,x,y\n" + "<b>,2241649,340360\n" * 60 + "bad,<i>,1\n" * 41)
    with pytest.warns(sp.StatePlaneWarning, match="41 of 101"):
        sp.convert_file("deed.csv", "new.csv", "1927:3702", 6565, report="record.html")
    record = Path("record.html").read_text()
    assert all(f"line {line}:" in record for line in range(62, 103))
    assert all(
        part in record for part in ["NADCON 5", "US survey feet", "2241649", "2210226.80", "&lt;b&gt;"]
    )
    assert "<b>" not in record and "<i>" not in record


def test_either_kind_of_azimuth_goes_with_either_kind_of_distance():
    start = (2241757.35, 340504.12)
    plan = sp.line("1927:3702", start, grid_azimuth=30, grid_distance=2000, height=300)
    assert plan.end == pytest.approx((start[0] + 1000, start[1] + 1000 * 3**0.5), abs=1e-6)
    for course in [
        {"azimuth": plan.geodetic_azimuth, "grid_distance": 2000},
        {"grid_azimuth": 30, "distance": plan.ground_distance},
    ]:
        assert sp.line("1927:3702", start, height=300, **course).end == pytest.approx(plan.end, abs=1e-6)
