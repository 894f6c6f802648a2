#!/usr/bin/env python3
"""Writes epsg.tsv.gz beside this file, from PROJ's copy of the EPSG Geodetic Parameter Dataset, which IOGP owns.

Usage: make-epsg-table.py PROJ_DB

Each line is a kind, a code, a name and then, with tabs between:
  datum     semi-major axis (m), inverse flattening, "modern" or "shifted", its other names
  grid      datum, "tmerc" or "lcc", unit, metres per unit, origin's latitude and longitude, scale, two standard parallels,
            false easting and northing (m), and the area's south, north, west and east. Angles are in degrees
  shifted   datum: a grid on a datum that is not modern
  lacking   the name of its projection
  compound  the code of its horizontal part
  other     its type
"""
import gzip
import math
import sqlite3
import sys
from decimal import Decimal
from pathlib import Path

# GRS 1980, WGS 84, CGCS2000 and GSK-2011.
MODERN_ELLIPSOIDS = {7019, 7030, 1024, 1025}
# On such an ellipsoid, yet metres or more from the Earth's centre: CGRS93, the two of Israel's IG05, GGRS87, Israel 1993, NGN,
# KUDAMS, ST87 Ouvea and VN-2000. So are the railways' intermediate frames, named "-IRF", which a shift grid defines.
SHIFTED_DATUMS = {1112, 1142, 1144, 6121, 6141, 6318, 6319, 6750, 6756}
TRANSVERSE_MERCATOR, SOUTH_ORIENTATED, LAMBERT_1SP, LAMBERT_2SP = 9807, 9808, 9801, 9802
SEXAGESIMAL, DEGREES = 9110, (9102, 9122)

db = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
db.row_factory = sqlite3.Row


def table(name):
    return {row["code"]: row for row in db.execute(f"select * from {name} where auth_name = 'EPSG' order by code")}


units, ellipsoids, datums, geodetic, conversions, extents = map(
    table, ("unit_of_measure", "ellipsoid", "geodetic_datum", "geodetic_crs", "conversion", "extent"))


def value(number, unit):
    """In degrees, metres or unity."""
    if unit == SEXAGESIMAL:
        degrees, rest = divmod(abs(Decimal(str(number))), 1)
        minutes, rest = divmod(rest * 100, 1)
        return math.copysign(float(degrees + minutes / 60 + rest / 36), number)
    if unit in DEGREES:
        return number
    scaled = number * units[unit]["conv_factor"]
    return math.degrees(scaled) if units[unit]["type"] == "angle" else scaled


def is_modern(code):
    short_names = [crs["name"] for crs in geodetic.values() if crs["datum_code"] == code]
    return (datums[code]["ellipsoid_code"] in MODERN_ELLIPSOIDS and code not in SHIFTED_DATUMS
            and not any(name.endswith("-IRF") for name in short_names))


def datum_line(code, short_name):
    ellipsoid = ellipsoids[datums[code]["ellipsoid_code"]]
    aliases = db.execute("select alt_name from alias_name where table_name = 'geodetic_datum' and auth_name = 'EPSG' and code = ?", [code])
    names = sorted({datums[code]["name"].removesuffix(" ensemble"), *(row[0] for row in aliases)})
    axis = value(ellipsoid["semi_major_axis"], ellipsoid["uom_code"])
    return ["datum", code, short_name, axis, ellipsoid["inv_flattening"] or 0, "modern" if modern[code] else "shifted", *names]


def grid_line(crs):
    head, datum = [crs["code"], crs["name"]], geodetic[crs["geodetic_crs_code"]]["datum_code"]
    conversion = conversions[crs["conversion_code"]]
    method = conversion["method_code"]
    if not modern[datum]:
        return ["shifted", *head, datum]
    if method not in (TRANSVERSE_MERCATOR, SOUTH_ORIENTATED, LAMBERT_1SP, LAMBERT_2SP):
        return ["lacking", *head, conversion["method_name"]]
    given = {conversion[f"param{n}_code"]: value(conversion[f"param{n}_value"], conversion[f"param{n}_uom_code"])
             for n in range(1, 8) if conversion[f"param{n}_code"]}
    if method == LAMBERT_2SP:
        numbers = [given[8821], given[8822], 1, given[8823], given[8824], given[8826], given[8827]]
    else:
        scale = -given[8805] if method == SOUTH_ORIENTATED else given[8805]
        numbers = [given[8801], given[8802], scale, given[8801], given[8801], given[8806], given[8807]]
    unit = units[db.execute("select uom_code from axis where coordinate_system_auth_name = 'EPSG' and coordinate_system_code = ?",
                            [crs["coordinate_system_code"]]).fetchone()[0]]
    areas = [extents[row[0]] for row in db.execute(
        "select extent_code from usage where object_table_name = 'projected_crs' and object_auth_name = 'EPSG' and object_code = ?",
        [crs["code"]])]
    widest = max(areas, key=lambda area: (area["east_lon"] - area["west_lon"]) % 360 if area["east_lon"] is not None else -1)
    box = [widest[side] for side in ("south_lat", "north_lat", "west_lon", "east_lon")]
    box = [-90, 90, -180, 180] if None in box else box
    kind = "lcc" if method in (LAMBERT_1SP, LAMBERT_2SP) else "tmerc"
    return ["grid", *head, datum, kind, unit["name"], unit["conv_factor"], *numbers, *box]


short_names = {}
for crs in sorted(geodetic.values(), key=lambda crs: (crs["deprecated"], crs["type"] != "geographic 2D")):
    short_names.setdefault(crs["datum_code"], crs["name"])
modern = {code: is_modern(code) for code in short_names}
lines = [datum_line(code, name) for code, name in short_names.items()]
lines += map(grid_line, table("projected_crs").values())
lines += (["compound", code, crs["name"], crs["horiz_crs_code"]] for code, crs in table("compound_crs").items())
lines += (["other", code, crs["name"], crs["type"].split()[0]] for code, crs in geodetic.items())
lines += (["other", code, crs["name"], "vertical"] for code, crs in table("vertical_crs").items())
text = "".join("\t".join(f"{field:.15g}" if isinstance(field, float) else str(field) for field in line) + "\n" for line in lines)
Path(__file__).with_name("epsg.tsv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
