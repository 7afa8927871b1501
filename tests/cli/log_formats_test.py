"""The same calls, and lists, in each kind of file that agencies hand out."""

import gzip
import json
import math
import zipfile
from datetime import datetime, time, timezone

from exports import mercator, plain, table
from log_reading import FEW, ReadingTest, after
from program import SYSTEM, load, run
from workbooks import workbook, zipped

HEADER = ["id", "time", "lat", "lon"]
ROWS = [[c.number, c.time, c.lat, c.lon] for c in FEW]
RECORDS = [dict(zip(HEADER, row)) for row in ROWS]


def as_json(value, **options):
    return json.dumps(value, default=str, **options)


def features(*pairs):
    return as_json({"type": "FeatureCollection", "features": [
        {"type": "Feature", "geometry": geometry, "properties": properties} for geometry, properties in pairs]})


def point(lat, lon):
    return {"type": "Point", "coordinates": [lon, lat, 1600]}


class WorkbookTest(ReadingTest):
    def test_strings_dates_titles_and_gaps(self):
        titled = [["Calls by date & location"], [], [None, "Note", *HEADER]] + [[None, None, *row] for row in ROWS]
        self.assert_reads(workbook({"Calls": titled}), id="id")
        self.assert_reads(workbook({"Calls": titled}, inline=True, from_1904=True))
        apart = [[datetime.combine(c.time, time()), c.time.time(), c.lat, c.lon] for c in FEW]
        self.assert_reads(workbook({"Calls": [["Date", "Time", "Y", "X"], *apart]}, from_1904=True))

    def test_the_sheets_that_hold_the_log_are_found(self):
        book = workbook({"Fields": [["Column", "Meaning"]] + [["x", "y"]] * 99, "May 1": [HEADER, *ROWS[:25]],
                         "May 2": [HEADER, *ROWS[25:], [9, "soon", 39, -105]],
                         "Old": [HEADER, [1, datetime(2019, 5, 14), 39, -105]]}, hidden=["Old"])
        self.assert_refused(book, "--sheet", "June", saying='no sheet "June", only "Fields", "May 1"')
        summary = self.assert_reads(book)
        self.said(summary, 'read is "May 1", "May 2". --sheet', "assumptions")
        self.assertEqual(self.calibrate(book, "--sheet", "2")["calls"], 25)
        self.said(self.calibrate(book, "--sheet", "*2"), '"soon" on row 37 of .*sheet "May 2"')


class JsonTest(ReadingTest):
    def test_records_in_any_wrapping(self):
        nested = [{"call": {"id": c.number, "time": c.time}, "tags": ["a]", "\\"], "scene": {"lat": c.lat, "lon": c.lon},
                   "units": [{"unit": "A", "arrived": after(c, 5)}, {"unit": "B"}]} for c in FEW]
        fields = [{"id": name} for name in HEADER]
        for text in (as_json([{"id": 0}] + RECORDS, indent=1).encode("utf-16"),
                     "\n".join(map(as_json, RECORDS)),
                     as_json({"links": [{"a": 1}], "result": {"records": RECORDS, "fields": fields}}),
                     as_json({"data": ROWS, "columns": HEADER}), f"```json\n{as_json([HEADER, *ROWS])}\n```\n",
                     as_json({"results": RECORDS[:9], "page": 1}) + as_json({"results": RECORDS[9:]})):
            with self.subTest(text[:30]):
                self.assert_reads(text)
        summary = self.assert_reads("\n".join(map(as_json, nested)), id="call.id", on_scene="units.arrived")
        self.assertEqual(summary["rows"], 120)

    def test_geojson_and_arcgis(self):
        self.assert_reads(features((None, {"time": FEW[0].time}), *((point(c.lat, c.lon), {"time": c.time}) for c in FEW)))
        text = as_json({
            "spatialReference": {"wkid": 102100}, "fields": [{"name": "F2", "type": "esriFieldTypeDate"}],
            "features": [{"attributes": {"F2": int(after(c, 360).replace(tzinfo=timezone.utc).timestamp() * 1000)},
                          "geometry": dict(zip("xy", mercator(c)))} for c in FEW], "exceededTransferLimit": True})
        self.said(self.assert_reads(text, "--timezone", "America/Denver"), "more records than it gave")

    def test_faults_name_their_place(self):
        grid = {"spatialReference": {"wkid": 2232}, "features": [
            {"attributes": {"time": FEW[0].time}, "geometry": {"x": -3140000, "y": 1690000}}]}
        for text, cause in [(as_json(RECORDS, indent=0)[:200], "line 16: the JSON stops before its end"),
                            ('[{"a": 1}, {"a" 2}]', "record 2: .*not valid JSON"),
                            ('{"error": {"message": "Token Required"}}', "server's error, .Token Required"),
                            ('{"features": []}', "no records"), (as_json(grid), "their system as 2232")]:
            self.assert_refused(text, saying=cause)


class PackingTest(ReadingTest):
    TEXT = plain(FEW).encode()

    def test_gzip_and_zip(self):
        self.assert_reads(gzip.compress(self.TEXT[:500]) + gzip.compress(self.TEXT[500:], 0))
        self.assert_reads(gzip.compress(as_json(RECORDS).encode()))
        self.assert_reads(zipped({"about.txt": "Calls", "a.pdf": "%PDF", "data/log.csv": self.TEXT}, zipfile.ZIP_STORED))

    def test_damage_bombs_and_other_formats_are_refused(self):
        packed = gzip.compress(self.TEXT)
        stored = zipped({"log.csv": self.TEXT}, zipfile.ZIP_STORED)
        blank = bytearray(zipped({"log.csv": self.TEXT}))
        size = blank.rindex(b"PK\x01\x02") + 24
        blank[size:size + 4] = (1 << 30).to_bytes(4, "little")
        for content, cause in [(packed[:-20], "damaged or cut short"), (packed[:-8] + bytes(8), "damaged"),
                               (stored.replace(b"39.0", b"38.0"), "damaged"), (stored[:-30], "damaged"),
                               (bytes(blank), "limit of 200 times its size"),
                               (b"\xD0\xCF\x11\xE0" + bytes(60), r"\.xls workbook"),
                               (zipped({"content.xml": ""}), r"\.ods"), ("<?xml version='1.0'?><a/>", "XML")]:
            self.assert_refused(content, saying=cause)

    def test_several_files_are_one_log(self):
        first = table("id,time,lat,lon", [[n, *row[1:]] for n, row in enumerate(ROWS[:40])])
        second = self.write(workbook({"a": [["LON", "Extra", "Lat", "Time", "ID"]] + [
            [c.lon, "x", c.lat, c.time, n] for n, c in enumerate(FEW[30:])]}), "more")
        self.assertEqual(self.assert_reads(first, second)["skipped"], {"same_call": 10})
        renamed = self.write(table("id,when,lat,lon", ROWS[:5]), "renamed.csv")
        self.said(self.calibrate(first, renamed), "No row of .*renamed.csv is a usable call")

    def test_a_replay_reads_them_too_and_starts_at_the_body_of_the_log(self):
        rows = [[number, time, lat - 1, lon + 65] for number, time, lat, lon in ROWS]
        rows[0][1] = datetime(2009, 5, 13, 9)
        files = [self.write(workbook({"a": [HEADER, *rows[:30]]}), "a"), self.write(table(",".join(HEADER), rows[30:]))]
        result = run("simulate", "--system", SYSTEM, *(f"--calls={file}" for file in files), "--hours", 80,
                     "--policy", "closest", "--replications", 1, "--csv", self.folder / "runs.csv")
        self.assertIn(b"The replay starts on 2019-05-13", result.stderr)
        runs = dict(zip(*(line.split(",") for line in (self.folder / "runs.csv").read_text().splitlines())))
        self.assertEqual(runs["calls"], "59")

    def test_code_pages(self):
        text = table("Время,Широта,Долгота,Тип", [[*row[1:], "Вызов" if row[0] % 2 else "Ёлка"] for row in ROWS])
        self.assert_refused(text, "--encoding", "shift_jis", saying="cannot read .shift_jis.*windows-1251")
        for written, named in [("cp1251", "Windows-1251"), ("cp866", "ibm866"), ("utf-8", "koi8-r")]:
            summary = self.calibrate(text.encode(written), "--encoding", named)
            self.assertEqual({each["id"] for each in summary["call_types"]}, {"Вызов", "Ёлка"})


class ListTest(ReadingTest):
    def system(self, *flags, **lists):
        named = [word for name, content in lists.items() for word in (f"--{name}", self.write(content, name))]
        self.summary = self.calibrate(plain(FEW), *named, *flags)
        return load(self.out / "system.json")

    def test_ids_are_found_mended_or_made_up(self):
        for text, ids in [
            ("lat,lon\n39,-105\n39.1,-105", ["S1", "S2"]),
            ("OBJECTID,Adresse,CASERNE,LATITUDE,LONGITUDE\n1,1 Rue A,03,39,-105\n2,2 Rue B,15,39.1,-105", ["03", "15"]),
            ("stations,,,\nindex,x,y,station #\n1,-105,39,2\n2,-105,39.1,-\n3,-105,39.2,1", ["2", "S2", "1"]),
            ("NAME;Breite;Länge\nMercy;39;-105\nMercy;39,1;-105\nMercy;39;-105", ["Mercy", "Mercy_2"]),
            ("toimipiste,leveys,pituus\nKallio,39,-105\nMalmi,39.1,-105", ["Kallio", "Malmi"]),
            (features((point(39, -105), {"X": 3140000, "Y": 1690000, "FACILITYID": "F1"})), ["F1"]),
        ]:
            with self.subTest(ids):
                self.assertEqual([station["id"] for station in self.system(stations=text)["stations"]], ids)

    def test_homes_refer_to_any_column_of_the_stations(self):
        stations = "index,x,y,station #,name\n1,-105,39,02,Quay\n2,-105,39.1,01,West"
        for units, homes in [("ambulances,,\nindex,stationIndex,class\n1,1,ALS\n2,2,BLS", ["02", "01"]),
                             ("Rufname,Wache,Typ\nA,1,ALS\nB,2,BLS", ["01", "02"]),
                             ("Unit,Kept At,Level\nA,west,ALS\nB,Quay,BLS", ["01", "02"])]:
            fleet = self.system(stations=stations, units=units)["fleet"]
            self.assertEqual([(unit["type"], unit["home"]) for unit in fleet], list(zip(("ALS", "BLS"), homes)))

    def test_a_workbook_of_lists_with_every_column_named(self):
        book = workbook({"One": [list("abcde"), ["Quay", -105, 39, 3, "Q"]], "Hospitals": [["name", "lat", "lon"], ["General", 39, -105]],
                         "Fleet": [list("fgh"), ["Quay", "ALS", "M1"]]})
        fields = {"stations": "name lon lat capacity id", "units": "home type id"}
        flags = [f"--column={owner}.{field}={n}" for owner in fields for n, field in enumerate(fields[owner].split(), 1)]
        self.assert_refused(plain(FEW), "--stations", self.write(book, "b"), "--sheet=stations=One", saying="--column stations.lat=")
        self.assert_refused(plain(FEW), "--column=station.id=a", saying='Did you mean "stations.id"')
        system = self.system(*flags, "--sheet=stations=one", "--sheet=units=3", stations=book, hospitals=book, units=book)
        self.assertEqual(system["stations"], [{"id": "Q", "lat": 39, "lon": -105, "capacity": 3}])
        self.assertEqual((system["hospitals"][0]["id"], system["fleet"]), ("General", [{"id": "M1", "type": "ALS", "home": "Q"}]))

    def test_a_roster_may_be_a_workbook(self):
        rows = [["unit", "days", "start", "end"], ["M1", "mon", time(7), time(19, 30)]]
        as_text = self.system(stations="id,lat,lon\nA,39,-105", roster="unit,days,start,end\nM1,mon,07:00,19:30")
        self.assertEqual(self.system(stations="id,lat,lon\nA,39,-105", roster=workbook({"a": rows}))["fleet"], as_text["fleet"])

    def test_a_call_belongs_to_the_polygon_that_holds_it(self):
        def square(half, east=0):
            return [[-105 + east + x * half, 39 + y * half] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]

        zones = self.system(zones=features(
            ({"type": "Polygon", "coordinates": [square(0.2), square(0.1)]}, {"name": "Ring"}),
            ({"type": "MultiPolygon", "coordinates": [[square(0.1)], [square(0.15, 0.6)]]}, {"name": "Pair"})))["zones"]
        km2 = 111.2 ** 2 * math.cos(math.radians(39))
        for zone, area in zip(zones, (0.12, 0.13)):
            self.assertAlmostEqual(zone["radius_km"], math.sqrt(area * km2 / math.pi), delta=0.2)
        self.assertGreater(max(abs(zones[0]["lat"] - 39), abs(zones[0]["lon"] + 105)), 0.1)
        # The calls are in the hole, though nearer to the centre of the ring.
        rates = dict.fromkeys(("Ring", "Pair"), 0)
        for line in self.fitted()[1].splitlines()[1:]:
            rates[line.split(",")[0]] += float(line.split(",")[-1])
        self.assertGreater(rates["Pair"], 10 * rates["Ring"])
        self.system(zones='zone,wkt\nA,"POLYGON ((-105 39, -104 39, -104 40, -105 39))"')
        self.said(self.summary, "% of the calls lie in none of the zones")
