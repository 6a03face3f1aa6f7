import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs everything that a test can need, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("OPTVIZ_NO_SKIP"):
        report.outcome = "failed"
        report.longrepr = f"skipped although OPTVIZ_NO_SKIP is set: {report.longrepr}"
    return report
