import pytest

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.case.settings import Settings

DOLLARS = Display.of(Settings(idr_per_usd=16_000))
RUPIAH = Display.of(Settings(currency="IDR", fuel_unit="kL", idr_per_usd=16_000, density_mt_kl=0.8))


@pytest.mark.parametrize(
    ("quantity", "figure", "in_dollars", "in_rupiah"),
    [
        (q.MONEY, 1_066_152.4, "USD 1,066,152", "Rp 17.06 billion"),
        (q.MONEY, -300, "USD -300", "Rp -4.8 million"),
        (q.MONEY, 50, "USD 50", "Rp 800,000"),
        (q.MONEY, -1e-9, "USD 0", "Rp 0"),
        (q.FUEL, 100, "100.0 MT", "125.0 kL"),
        (q.PRICE, 1_500, "USD 1,500/MT", "Rp 19,200/L"),
        (q.RATE, 50.5, "USD 50.50/h", "Rp 808,000/h"),
        (q.HOLDING_RATE, 0.05, "USD 0.0500/MT/h", "Rp 0.64/L/h"),
        (q.HOURS, 12.34, "12.3 h", "12.3 h"),
        (q.SHARE, 0.1234, "12.3%", "12.3%"),
    ],
)
def test_a_figure_is_written_in_the_planners_units(quantity, figure, in_dollars, in_rupiah):
    assert (DOLLARS.text(quantity, figure), RUPIAH.text(quantity, figure)) == (
        in_dollars,
        in_rupiah,
    )


def test_currency_and_fuel_unit_are_chosen_apart():
    assert Display.of(Settings(fuel_unit="kL", density_mt_kl=0.8)).price(1_000) == "USD 800/kL"
    in_tons = Display.of(Settings(currency="IDR", idr_per_usd=16_000))
    assert in_tons.price(1_000) == "Rp 16.0 million/MT"


def test_advice_is_rounded_up_in_the_unit_that_is_read():
    assert RUPIAH.fuel(1.01, up=True) == "1.3 kL"
    assert DOLLARS.fuel(1.01, up=True) == "1.1 MT"
    assert DOLLARS.fuel(0.1 + 0.2, up=True) == "0.3 MT"


def test_cells_keep_whole_rupiah_and_show_them_short():
    assert RUPIAH.value(q.MONEY, 1e7) == 160e9
    assert RUPIAH.number_format(q.MONEY, 160e9) == '#,##0.00,,," bn";-#,##0.00,,," bn";0'
    assert RUPIAH.number_format(q.MONEY, 2e9).startswith('#,##0.0,," mn";')
    assert DOLLARS.number_format(q.MONEY, 160e9) == "#,##0"
