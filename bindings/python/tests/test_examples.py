import doctest
import importlib
import pkgutil

from conftest import PROJECT

import pystateplane


def test_the_docstrings_run():
    names = [f"pystateplane.{module.name}" for module in pkgutil.iter_modules(pystateplane.__path__)]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["pystateplane", *names]]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 25


def test_the_manual_runs():
    for page in "README.md", "docs/python.md", "bindings/python/README.md":
        text = (PROJECT / page).read_text(encoding="utf-8").replace("```", "")
        failed, attempted = doctest.DocTestRunner().run(
            doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        )
        assert attempted and not failed


def test_released_names_are_still_there():
    released = """CRS CRSError Candidate Error FileError GridError Line OptionError Place PointError
        Proj Report StatePlaneWarning TransformDirection Transformer Zone
        convert_file factors fetch_grids identify line locate tables to_crs zones"""
    assert set(released.split()) <= set(pystateplane.__all__)
