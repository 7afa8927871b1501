import json
import os
import re
import shlex
from datetime import datetime, timedelta

from exports import CALLS, make_calls, mercator, plain, spreadsheet_time, table
from program import ROOT, SYSTEM, ProgramTest, load, run

TUTORIAL = ROOT / "fixtures" / "tutorial"
LISTS = [f"--{name}={TUTORIAL / name}.csv" for name in ("stations", "hospitals", "units")]
FEW_ZONES = ["--cell-km", 10]  # Fitting the rates takes most of the time.


class CalibrateTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.out = self.folder / "out"

    def write(self, content, name="log.csv"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def calibrate(self, content, *flags):
        summary = self.answer("calibrate", self.write(content), "--out", self.out, *flags)
        self.assertEqual(summary["rows"], summary["calls"] + sum(summary["skipped"].values()))
        return summary

    def assert_refused(self, content, *flags, saying):
        error = self.answer("calibrate", self.write(content), "--out", self.out, *flags, code=2)
        self.assertRegex(error["error"]["message"], saying)
        self.assertFalse(self.out.exists())

    def fitted(self):
        return load(self.out / "system.json")["zones"], (self.out / "demand.csv").read_text()


class ExportStyleTest(CalibrateTest):
    """Each style holds the same calls, and so must give the very same zones and rates."""

    reference = None

    def assert_reads(self, content, *flags):
        if not ExportStyleTest.reference:
            self.assertEqual(self.calibrate(plain(), "--type", "none")["calls"], len(CALLS))
            ExportStyleTest.reference = self.fitted()
        summary = self.calibrate(content, "--type", "none", *flags)
        self.assertEqual(summary["calls"], len(CALLS))
        self.assertTrue(self.fitted() == self.reference, summary)
        return summary

    def test_no_call_number_with_fires_duplicates_and_strays(self):
        rows = [[c.lat, c.lon, f"MAIN ST; {c.time};", "EMS: FALL", c.time, 1] for c in CALLS]
        rows += rows[:3] + [[39, -105, "", "Fire: ALARM", c.time, 1] for c in CALLS[:50]]
        for lat, lon in [(0, 0), ("NA", "NA"), ("", ""), (30.3, -95.6), (26.8, 30.8)]:
            rows.append([lat, lon, "", "EMS: FALL", CALLS[0].time, 1])
        text = table("lat,lng,desc,title,timeStamp,e", rows)
        summary = self.assert_reads(text, "--where", "title=ems*")
        self.assertEqual(summary["skipped"],
                         {"filtered_out": 50, "no_position": 3, "outside_region": 2, "same_call": 3})
        self.assertIn('--where "title=EMS:*"', " ".join(self.calibrate(text)["warnings"]))

    def test_mixed_time_forms_marked_utc_that_are_local(self):
        def time(call):
            if call.number % 2:
                return f"{call.time:%m/%d/%Y %I:%M:%S %p} +0000"
            hour = call.time.hour or (24 if call.time.minute else 0)
            return f"{call.time:%Y-%m-%d}T{hour:02}:{call.time:%M:%S}+0000"

        rows = [["1 Elm St", "Aid", time(c), c.lat, c.lon, f"({c.lat}, {c.lon})", f"F{c.number}"]
                for c in CALLS]
        header = "Address,Type,Datetime,Latitude,Longitude,Report Location,Incident Number"
        summary = self.assert_reads(table(header, rows))
        self.assertRegex(summary["warnings"][0], "UTC.*--timezone")

    def test_suffixed_names_and_later_times_first(self):
        rows = [[spreadsheet_time(c.time + timedelta(minutes=9)), "XX ELM", c.lat, c.lon,
                 f"{c.number % 90}D1", spreadsheet_time(c.time), f"CFD{c.number}"] for c in CALLS]
        header = ("ARRIVAL_TIME_PRIMARY_UNIT,ADDRESS_X,LATITUDE_X,LONGITUDE_X,INCIDENT_TYPE_ID,"
                  "CREATE_TIME_INCIDENT,EVENT_NUMBER")
        self.assertEqual(self.assert_reads(table(header, rows))["columns"]["id"], "EVENT_NUMBER")

    def test_a_row_for_each_unit_with_short_years_and_addresses(self):
        rows = [[c.number, f"R{unit}", spreadsheet_time(c.time, "%y"),
                 f"100 BLOCK ELM ST\nTOWN\n({c.lat}, {c.lon})"]
                for unit in range(16) for c in CALLS if unit <= c.number % 16]
        self.assert_reads(table("EMS Call Number,Squad Number,Call Date and Time,Location", rows))

    def test_a_row_for_each_unit_with_only_row_numbers(self):
        rows = [[2 * c.number + unit, f"M{unit}", c.time, f"POINT ({c.lon} {c.lat})"]
                for c in CALLS for unit in (0, 1)]
        self.assert_reads(table("id,unit,when,geom", rows))

    def test_call_numbers_that_start_again_each_day(self):
        rows, counts = [], {}
        for call in sorted(CALLS, key=lambda call: call.time):
            counts[call.time.date()] = counts.get(call.time.date(), 0) + 1
            rows.append([counts[call.time.date()], call.time, call.lat, call.lon])
        self.assert_reads(table("Run,Time,Y,X", rows), "--id", "run")

    def test_mercator_metres_with_the_date_and_time_apart(self):
        rows = [[*mercator(c), c.number, f"{c.time:%Y/%m/%d} 00:00:00+00", f"{c.time:%H:%M}"]
                for c in CALLS]
        self.assert_reads(table("X,Y,OBJECTID,Incident_Date,Alarm_Time", rows))

    def test_a_repeated_name_and_the_stations_own_position(self):
        rows = [[39.01, -105.01, "", c.time, "ELM ST", f"({c.lat}, {c.lon})"] for c in CALLS]
        text = table("station_lat,station_lon,Time,Time,Location,Location", rows)
        self.assert_reads(text)
        self.assert_reads(text, "--time", "time", "--location", "6")

    def test_european_spreadsheets_with_titles(self):
        text = plain(time=lambda time: f"{time:%d.%m.%Y %H:%M}", delimiter=";",
                     number=lambda value: str(value).replace(".", ","))
        text = "Einsätze, by date, time and location\r\n\r\n" + text + ";;;;\r\n"
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            self.assert_reads(text.encode(encoding))

    def test_swapped_or_foreign_coordinate_names(self):
        rows = [[c.time, c.lon, c.lat] for c in CALLS]
        self.assertIn("swapped", self.assert_reads(table("time,lat,lon", rows))["warnings"][0])
        self.assert_reads(table("aika,pituus,leveys", rows))

    def test_true_utc_is_pointed_out_until_its_zone_is_given(self):
        text = plain(time=lambda time: f"{time + timedelta(hours=6):%Y-%m-%dT%H:%M}Z")
        self.assertRegex(self.calibrate(text)["warnings"][0], "really are UTC.*--timezone")
        self.assert_reads(text, "--timezone", "MST7MDT,M3.2.0,M11.1.0")
        self.assert_reads(text.replace("Z", ""), "--utc", "--timezone=-06:00")
        self.assertRegex(self.calibrate(text.replace("Z", ""))["warnings"][0], "--utc")


class DoubtTest(CalibrateTest):
    def test_an_open_date_order_is_refused_until_it_is_given(self):
        text = plain(make_calls(40, days=2), time=spreadsheet_time)
        self.assert_refused(text, saying="ambiguous.*--dates")
        self.assertRegex(self.calibrate(text, "--dates", "dmy")["from"], "^2019-06-05")

    def test_days_that_follow_one_another_show_the_order(self):
        summary = self.calibrate(plain(make_calls(90, days=5), time=spreadsheet_time))
        self.assertRegex(summary["from"], "^2019-05-06")
        self.assertIn("--dates", summary["warnings"][0])

    def test_so_does_a_job_that_runs_past_midnight(self):
        text = table("received,cleared,lat,lon", [["3/4/2020 23:40", "4/4/2020 0:30", 39, -105]])
        self.assertRegex(self.calibrate(text)["from"], "^2020-04-03")

    def test_durations_and_load_times_are_not_taken_for_the_time_of_day(self):
        rows = [[c.time.date(), f"00:{c.number % 20:02}:00", c.time.replace(year=2024), c.lat, c.lon]
                for c in CALLS]
        summary = self.calibrate(table("Call Date,Response Time,Loaded At,Lat,Lon", rows))
        self.assertEqual((summary["columns"]["time"], summary["period_s"]), ("Call Date", 86400))

    def test_times_rounded_to_the_hour_give_hourly_rates(self):
        summary = self.calibrate(plain(time=lambda time: time.replace(minute=0)))
        self.assertEqual(summary["period_s"], 3600)

    def test_two_orders_in_one_column_are_refused(self):
        text = plain(time=lambda time: f"{time:{'%d/%m' if time.minute % 2 else '%m/%d'}/%Y %H:%M}")
        self.assert_refused(text, saying="both day/month and month/day")

    def test_priorities_weigh_the_same_until_the_urgent_are_named(self):
        def weights():
            return {t["id"]: t["weight"] for t in load(self.out / "system.json")["call_types"]}

        self.assertIn("--urgent", self.calibrate(plain())["warnings"][0])
        self.assertEqual(weights(), {"1": 1, "2": 1})
        self.assertEqual(self.calibrate(plain(), "--urgent", "2")["warnings"], [])
        self.assertEqual(weights(), {"1": 1, "2": 4})

    def test_dates_alone_give_flat_days(self):
        text = plain(time=lambda time: f"{time:%Y/%m/%d} 00:00:00+00")
        summary = self.calibrate(text)
        self.assertEqual(summary["period_s"], 86400)
        self.assertAlmostEqual(summary["calls_per_hour"], len(CALLS) / 14 / 24, delta=0.02)

    def test_unusable_logs_and_flags_are_refused_with_their_cause(self):
        addresses = table("id,datetime,borough,zipcode", [[1, CALLS[0].time, "EAST", 10001]])
        feet = table("time,x,y", [[c.time, 3140000 + c.number, 1690000] for c in CALLS])
        for content, flags, cause in [
            (addresses, [], "no usable position"),
            (plain(number=lambda _: 0), [], "no usable position"),
            (feet, [], "--coordinates mercator.*State Plane"),
            (plain(time=lambda _: "noon"), [], '"time" holds "noon".*--time'),
            (plain().split("\n", 1)[1], [], "not a header"),
            ("", [], "empty"),
            (plain([]), [], "no rows"),
            (plain(), ["--lat", "latt"], 'Did you mean "lat"'),
            (plain(), ["--where", "priority=9"], '"priority" holds "2", "1"'),
            (plain(), ["--where", "priority"], "COLUMN=VALUE"),
            (plain(), ["--urgent", "A"], 'no call has the type "A"'),
            (plain(), ["--timezone", "Mars"], "knows no zone"),
            (plain(), LISTS, "no call lies in the region"),
        ]:
            with self.subTest(cause):
                self.assert_refused(content, *flags, saying=cause)


class SystemTest(CalibrateTest):
    LOG = (TUTORIAL / "log.csv").read_text()

    def test_an_edited_system_is_kept_aside(self):
        self.calibrate(self.LOG, *LISTS, *FEW_ZONES)
        for number in (1, 2):
            (self.out / "system.json").write_text(f"edit {number}")
            self.calibrate(self.LOG, *LISTS, *FEW_ZONES)
        self.calibrate(self.LOG, *LISTS, *FEW_ZONES)
        kept = [path.read_text() for path in sorted(self.out.glob("*.bak"))]
        self.assertEqual(kept, ["edit 1", "edit 2"])

    def test_the_tutorial_logs_true_figures_are_found(self):
        summary = self.calibrate(self.LOG, *LISTS, "--where", "Call Type!=Fire*")
        self.assertAlmostEqual(summary["calls_per_hour"], 2.7, delta=0.15)
        self.assertEqual([gap["from"][:10] for gap in summary["gaps"]], ["2026-02-18"])
        for found, share in zip(summary["call_types"], (0.85, 0.6)):
            self.assertAlmostEqual(found["transport_share"], share, delta=0.05)
            self.assertAlmostEqual(found["mean_scene_s"], 16 * 60, delta=60)
            self.assertAlmostEqual(found["mean_handover_s"], 22 * 60, delta=80)
        self.assertEqual((summary["missing"], summary["verdict"]["level"]), ([], "close"))
        self.assertEqual(self.answer("check", "--system", self.out / "system.json")["warnings"], [])

    def test_what_is_missing_is_said(self):
        self.assertRegex(" ".join(self.calibrate(plain())["missing"]), "--stations.*--hospitals")

    def test_rare_and_awkward_types_still_load_and_replay(self):
        rows = [[c.time, c.lat - 4, c.lon + 60, f"=T{c.number % 30},\t\""] for c in CALLS]
        summary = self.calibrate(table("time,lat,lon,nature", rows), *LISTS, "--type", "nature")
        self.assertEqual((len(summary["call_types"]), summary["missing"]), (9, []))
        self.assertNotIn(",=", self.fitted()[1])
        self.assertEqual(self.replayed(self.out / "system.json"), [len(CALLS)])

    def test_lists_may_have_their_own_names_and_forms(self):
        stations = self.write("Station #;Name;Station Latitude;Long (deg)\n7;Quay;35,01;-45\n", "s.csv")
        hospitals = self.write("FacilityName,the_geom\nGeneral,POINT (-45.02 35)\n", "h.csv")
        units = self.write("Call Sign,Base\nM1,quay\nM2,7.0\n", "u.csv")
        self.calibrate(self.LOG, "--stations", stations, "--hospitals", hospitals, "--units", units)
        system = load(self.out / "system.json")
        self.assertEqual(system["stations"], [{"id": "7", "lat": 35.01, "lon": -45}])
        self.assertEqual(system["hospitals"], [{"id": "General", "lat": 35, "lon": -45.02}])
        self.assertEqual([unit["home"] for unit in system["fleet"]], ["7", "7"])

    def test_a_bad_list_names_its_line(self):
        stations = self.write("id,lat,lon\nA,35,-45\nB,35.1,-45\nC,35,45\n", "stations.csv")
        self.assert_refused(self.LOG, "--stations", stations, saying="stations.csv: line 4.*sign")

    def test_an_existing_system_keeps_all_but_its_rates(self):
        calls = [call._replace(lat=call.lat - 1, lon=call.lon + 65) for call in CALLS]
        summary = self.calibrate(plain(calls), "--system", SYSTEM, "--map", "1=D", "--map", "2=a")
        self.assertEqual(load(self.out / "system.json"), load(SYSTEM))
        urgent = sum(call.priority == 1 for call in CALLS)
        self.assertEqual([t["calls"] for t in summary["call_types"]], [400 - urgent, 0, 0, urgent])
        again = ["--system", self.out / "system.json", "--out", self.out]
        self.assertIn(b"overwritten", run("calibrate", self.folder / "log.csv", *again).stderr)

    def replayed(self, system, *flags):
        runs = self.folder / "runs.csv"
        self.answer("simulate", "--system", system, "--calls", self.folder / "log.csv",
                    "--policy", "closest", "--replications", 1, "--csv", runs, *flags)
        header, *rows = [line.split(",") for line in runs.read_text().splitlines()]
        return [int(row[header.index("calls")]) for row in rows]

    def test_an_existing_systems_matrix_is_found_from_the_new_folder(self):
        log = TUTORIAL / "log.csv"
        self.answer("calibrate", log, "--out", self.folder, *LISTS, *FEW_ZONES)
        system = load(self.folder / "system.json")
        names = [place["id"] for kind in ("zones", "stations", "hospitals") for place in system[kind]]
        (self.folder / "roads").mkdir()
        rows = [[name] + [300] * len(names) for name in names]
        matrix = self.write(table(",".join(["from", *names]), rows), "roads/times.csv")
        moved = "../roads/times.csv"
        for given, kept in [("roads/times.csv", moved), ("roads\\times.csv", moved), [str(matrix)] * 2]:
            system["travel"]["matrix"] = given
            path = self.write(json.dumps(system), "system.json")
            self.answer("calibrate", log, "--out", self.out, "--system", path, "--travel", "keep")
            travel = load(self.out / "system.json")["travel"]
            self.assertEqual(travel, {**system["travel"], "matrix": kept})
            self.answer("check", "--system", self.out / "system.json")

    def test_a_replay_has_the_logs_calls_in_the_hours_asked_for(self):
        calls = [call._replace(lat=call.lat - 1, lon=call.lon + 65) for call in CALLS]
        self.write(plain(calls + [calls[0]._replace(number=1, time=datetime(1999, 1, 1))]))
        self.assertEqual(self.replayed(SYSTEM), [len(CALLS)])
        self.assertEqual(self.replayed(SYSTEM, "--from", "1999-01-01"), [len(CALLS) + 1])
        start = datetime(2019, 5, 17, 18)
        wanted = sum(start <= call.time < start + timedelta(hours=9) for call in CALLS)
        flags = ["--from", "2019-05-12", "--start", "fri 18:00", "--hours", 9, "--warm-up", 5]
        self.assertEqual(self.replayed(SYSTEM, *flags), [wanted])

    def test_the_san_francisco_week(self):
        if "SORTIE_DATA" not in os.environ:
            self.skipTest("SORTIE_DATA is not set")
        log = (ROOT / os.environ["SORTIE_DATA"] / "logs" / "san-francisco-week.csv").read_bytes()
        self.assertEqual(self.calibrate(log, *FEW_ZONES)["calls"], 2776)
        summary = self.calibrate(log, "--where", "Call Type=Medical Incident")
        self.assertEqual((summary["rows"], summary["calls"]), (5272, 2242))

    def test_the_tutorials_commands_work(self):
        page = (ROOT / "docs" / "tutorial.md").read_text().replace("\\\n", " ")
        commands = re.findall(r"^sortie (.*)", page, re.MULTILINE)
        commands[-1] = commands[-1].replace("--hours 96 --replications 5", "--hours 6 --replications 2")
        answers = [self.answer(*shlex.split(command.replace("my-city", str(self.out))))
                   for command in commands]
        self.assertIn(answers[1]["verdict"]["evidence"], " ".join(page.split()))
        decision = next(answer for answer in answers if "orders" in answer)
        self.assertIn(f"{decision['orders'][0]['unit']} (", page)
        self.assertIn("<html", (self.out / "report.html").read_text())
