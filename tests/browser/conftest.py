import pytest

from tests.browser import driving


@pytest.fixture(scope="module")
def browser():
    if driving.find_chromium() is None:
        pytest.skip("the browser tests need chromium on the PATH")
    with driving.chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    """A page that must end with no console error."""
    opened = browser.new_page(viewport={"width": 1200, "height": 900})
    errors = driving.watch_errors(opened)
    yield opened
    opened.close()
    assert errors == []
