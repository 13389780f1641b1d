import openpyxl
import pytest

from tests.excel.conftest import desktop, open_book  # noqa: F401
from tests.support.tools import SHIPPED


@pytest.fixture(scope="session")
def shipped():
    return openpyxl.load_workbook(SHIPPED, data_only=True)
