import os

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis also draws the literals of whichever modules are loaded, so that the examples would
# change with every edit and with the order of the tests. pyproject.toml pins its version.
assert callable(providers._get_local_constants)
providers._get_local_constants = lambda: providers._local_constants


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs everything that a test can need, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("OPTVIZ_NO_SKIP"):
        report.outcome = "failed"
        report.longrepr = f"skipped although OPTVIZ_NO_SKIP is set: {report.longrepr}"
    return report
