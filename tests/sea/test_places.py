"""Ports by name: every usual spelling, and never a guess."""

import pytest

from tools.sea_places import listed_ports
from xlsolver.sea.globe import straight_nm
from xlsolver.sea.places import find


@pytest.mark.parametrize(
    ("typed", "port"),
    [
        ("Tanjung Perak", "Tanjung Perak"),
        ("Tg. Perak", "Tanjung Perak"),
        ("TJ PERAK", "Tanjung Perak"),
        ("Surabaya", "Tanjung Perak"),
        ("Pelabuhan Tanjung Perak, Surabaya", "Tanjung Perak"),
        ("Port of Makassar", "Makassar"),
        ("Makassar (Soekarno Hatta)", "Makassar"),
        ("Bau Bau", "Baubau"),
        ("Fak-Fak", "Fakfak"),
        ("Rote (Ba\u2019a)", "Baa"),
        ("P. Nias (Gn. Sitoli)", "Gunungsitoli"),
        ("Nias (Teluk Dalam)", "Teluk Dalam"),
        ("Pulau Gebe", "Gebe"),
        ("Pelabuhan Ratu", "Pelabuhan Ratu"),
        ("Ambon", "Ambon"),
        ("Mentawai (Sikakap)", "Sikakap"),
        ("Kotabunan", "Kotabunan"),  # a coastal town that is not among the listed ports
    ],
)
def test_a_port_is_found_by_its_usual_spellings(typed, port):
    assert find(typed).place.name == port


@pytest.mark.parametrize(
    ("typed", "could_mean"),
    [
        ("Tanjung Batu", "Tanjung Batu (Kalimantan Timur)"),
        ("Labuan", "Labuan (Malaysia)"),
        ("Ketapang", "Ketapang (Jawa Timur)"),
        ("Mentawai", "Sikakap (Sumatera Barat)"),
        ("Halmahera", "Weda (Maluku Utara)"),
        ("Sorong Selatan", "Teminabuan (Papua Barat Daya)"),
    ],
)
def test_a_shared_name_or_an_area_places_nothing(typed, could_mean):
    match = find(typed)
    assert match.place is None
    assert could_mean in map(str, match.candidates)


def test_an_island_or_province_tells_namesakes_apart():
    assert find("Tanjung Batu (Kundur)").place.province == "Kepulauan Riau"
    assert find("Tanjung Batu, Kaltim").place.province == "Kalimantan Timur"


@pytest.mark.parametrize(
    "typed",
    [
        *("Makassarr", "Tanjung Perak 2", "Ambon Baru", "Pulau Panjang", "Kupang (Sidoarjo)"),
        *("Sorong (Maluku)", "Ambon - Tual", "Pasir Panjang"),
        *("Kobe", "Bari", "Lagos", "Santos", "Victoria", "Port Said", "Natal"),
        *("Hub 1", "Port A", "Timur", "Port", "", "Kota " * 50),
    ],
)
def test_a_name_that_only_resembles_a_port_is_unknown(typed):
    assert find(typed).place is None


def test_the_table_is_built_from_the_list_as_it_stands():
    for port in listed_ports():
        for spelling in port.spellings:
            match = find(spelling)
            places = [match.place] if match.place else match.candidates
            assert any(straight_nm(place.point, port.point) <= 3 for place in places), spelling
