"""The table of places: the ports of sea_ports.txt, checked, and GeoNames' coastal towns."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlsolver.sea.coast import Coast
from xlsolver.sea.globe import DATA, Point, straight_nm
from xlsolver.sea.places import words_of

PORTS = Path(__file__).with_name("sea_ports.txt")
SAME_TOWN_NM = 3  # this near, GeoNames' position is taken in place of the listed one
WITNESS_NM = 20  # an island's or a city's centre may be this far from its berth
COASTAL_NM = 2
SHORTEST_TOWN_NAME = 5
FOREIGN_TOWN_PEOPLE = 5_000
SHORT_PROVINCES = {
    "Nusa Tenggara Barat": "NTB",
    "Nusa Tenggara Timur": "NTT",
    "Kepulauan Riau": "Kepri",
    "Kepulauan Bangka Belitung": "Babel",
    "Maluku Utara": "Malut",
    "Sulawesi Utara": "Sulut",
    "Sulawesi Tengah": "Sulteng",
    "Sulawesi Tenggara": "Sultra",
    "Sulawesi Selatan": "Sulsel",
    "Sulawesi Barat": "Sulbar",
    "Kalimantan Utara": "Kaltara",
    "Kalimantan Timur": "Kaltim",
    "Kalimantan Selatan": "Kalsel",
    "Kalimantan Tengah": "Kalteng",
    "Kalimantan Barat": "Kalbar",
    "Sumatera Utara": "Sumut",
    "Sumatera Barat": "Sumbar",
    "Jawa Timur": "Jatim",
    "Jawa Tengah": "Jateng",
    "Jawa Barat": "Jabar",
}

Town = dict[str, Any]  # a record of GeoNames


@dataclass
class Entry:
    spellings: list[str]
    point: Point
    province: str
    regency: str = ""
    areas: list[str] = field(default_factory=list)
    source: str = "model-labelled"

    @property
    def keys(self) -> list[str]:
        return _keys(self.spellings)

    @property
    def row(self) -> list[object]:
        name = self.spellings[0].removeprefix("(Pulau) ")
        areas = [*self.areas, *(f"(Pulau) {area}" for area in self.areas), self.province]
        areas += [SHORT_PROVINCES.get(self.province, "")]
        if self.regency:
            areas += [self.regency, self.regency.removeprefix("Kepulauan ")]
        keys = " ".join(self.keys), " ".join(_keys(areas))
        return [name, self.province, self.point.latitude, self.point.longitude, self.source, *keys]


class Register:
    """Indonesia's official lists of regencies, districts, villages and islands."""

    def __init__(self, folder: Path) -> None:
        def rows(name: str) -> list[dict[str, str]]:
            with (folder / f"{name}.csv").open(encoding="utf-8") as file:
                return list(csv.DictReader(file))

        regencies = {
            row["code"]: _key(re.sub("^(KABUPATEN|KOTA)( ADMINISTRASI)? ", "", row["name"]))
            for row in rows("regencies")
        }
        provinces = {row["code"]: _key(row["name"]) for row in rows("provinces")}
        self.province_of = {name: provinces[code[:2]] for code, name in regencies.items()}
        self.regencies_with: dict[str, set[str]] = defaultdict(set)
        for row in rows("districts") + rows("villages"):
            self.regencies_with[_key(row["name"])].add(regencies.get(row["code"][:5], ""))
        self.islands: dict[str, list[Point]] = defaultdict(list)
        self.islands_of: dict[str, list[Point]] = defaultdict(list)  # by regency
        for row in rows("islands"):
            latitude, longitude = (
                (int(d) + int(m) / 60 + float(s) / 3600) * (-1 if side == "S" else 1)
                for d, m, s, side in re.findall(r"(\d+)°(\d+)'([\d.]+)\" (\w)", row["coordinate"])
            )
            point = Point(longitude, latitude)
            self.islands[_key(row["name"].removeprefix("Pulau "))].append(point)
            self.islands_of[regencies.get(row["regency_code"], "")].append(point)


def write_places(towns: list[Town], register: Register, coast: Coast) -> list[Point]:
    """Returns the positions of the listed ports."""
    by_name: dict[str, list[Town]] = defaultdict(list)
    for town in towns:
        if _point(town).in_region:
            for key in _keys([town["name"], *town["alternatenames"]]):
                by_name[key].append(town)
    ports = list(listed_ports())
    evidence = Counter(_check(port, by_name, register, coast) for port in ports)
    coastal = list(_coastal_towns(towns, ports, register, coast))
    print(f"{len(ports)} ports, borne out by: {dict(evidence)}. {len(coastal)} coastal towns.")
    with (DATA / "places.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["name", "province", "latitude", "longitude", "source", "keys", "areas"])
        writer.writerows(entry.row for entry in ports + coastal)
    return [port.point for port in ports]


def listed_ports() -> Iterator[Entry]:
    province = regency = ""
    for line in PORTS.read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            province, _, regency = line.strip("[]").partition(" / ")
        elif line and not line.startswith("#"):
            spellings, position, *areas = line.split(" | ")
            latitude, longitude = map(float, position.split())
            within = areas[0].split(", ") if areas else []
            yield Entry(
                spellings.split(", "), Point(longitude, latitude), province, regency, within
            )


def _check(port: Entry, towns: dict[str, list[Town]], register: Register, coast: Coast) -> str:
    """What bears the port out, best evidence first. GeoNames' own position is taken if near."""

    def near(point: Point, most_nm: float = WITNESS_NM) -> bool:
        return bool(straight_nm(point, port.point) <= most_nm)

    for town in towns[port.keys[0]]:
        if near(_point(town), SAME_TOWN_NM):
            port.point, port.source = _point(town), "GeoNames"
            return "the same town"
    if any(near(_point(town)) for key in port.keys for town in towns[key]):
        return "a town nearby"
    islands = [key.removeprefix("pulau") for key in port.keys + _keys(port.areas)]
    if any(near(point) for key in islands for point in register.islands[key]):
        return "its island"
    regency = _key(port.regency)
    has_name = any(regency in register.regencies_with[key] for key in port.keys)
    if regency and has_name and any(map(near, register.islands_of[regency])):
        return "a village of its regency"
    ashore_nm = straight_nm(port.point, coast.vertices).min()
    print(f"Nothing bears out {port.spellings[0]}, {ashore_nm:.0f} NM from a point of the coast.")
    return "nothing"


def _coastal_towns(
    towns: list[Town], ports: list[Entry], register: Register, coast: Coast
) -> Iterator[Entry]:
    """Official villages and districts whose name no port, other village or foreign town has."""
    indonesian = [town for town in towns if town["countrycode"] == "ID"]
    uses = Counter(
        _key(town["name"])
        for town in towns
        if town["countrycode"] == "ID" or town["population"] >= FOREIGN_TOWN_PEOPLE
    )
    taken = {key for port in ports for keys in port.row[-2:] for key in str(keys).split()}
    provinces = _provinces(indonesian, ports)
    for town in sorted(indonesian, key=lambda town: town["name"]):
        key, point = _key(town["name"]), _point(town)
        province = provinces.get(town["admin1code"], "")
        official = [register.province_of.get(regency) for regency in register.regencies_with[key]]
        if (
            official == [_key(province)]
            and uses[key] == 1
            and key not in taken
            and len(key) >= SHORTEST_TOWN_NAME
            and all(straight_nm(island, point) <= WITNESS_NM for island in register.islands[key])
            and straight_nm(point, coast.afloat(point)) <= COASTAL_NM
        ):
            yield Entry([town["name"]], point, province, source="GeoNames")


def _provinces(towns: list[Town], ports: list[Entry]) -> dict[str, str]:
    """GeoNames gives only a province's code. The ports that are also towns give its name."""
    codes = {_point(town): town["admin1code"] for town in towns}
    votes = Counter((codes[port.point], port.province) for port in ports if port.point in codes)
    return dict(pair for pair, _ in reversed(votes.most_common()))


def _point(town: Town) -> Point:
    return Point(round(town["longitude"], 3), round(town["latitude"], 3))


def _key(name: str) -> str:
    return "".join(words_of(name))


def _keys(names: list[str]) -> list[str]:
    """'(Pulau) Gebe' gives the keys of both Gebe and Pulau Gebe."""
    forms = (form for name in names for form in (name.removeprefix("(Pulau) "), name))
    return list(dict.fromkeys(filter(None, map(_key, forms))))
