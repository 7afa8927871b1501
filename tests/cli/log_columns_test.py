"""Logs whose names mislead, so that columns must be told by what they hold."""

import csv
import random
from collections import Counter
from datetime import timedelta

from exports import plain, table
from log_reading import FEW, ReadingTest, after
from program import load


class IdentityTest(ReadingTest):
    def test_rows_for_each_vehicle_are_one_call(self):
        def rows(row):
            return [row(c, unit) for c in FEW for unit in range(1 + c.number % 2)]

        self.assert_reads(table("Lat,Lon,Eingang,Ankunft", rows(
            lambda c, unit: [c.lat, c.lon, c.time, after(c, 7 + unit)])), id=None)
        self.assert_reads(table("row,dossier,engin,heure,lat,lon", rows(
            lambda c, unit: [2 * c.number + unit, c.number, unit, after(c, 20 * unit), c.lat, c.lon])),
            id="dossier")
        self.assert_reads(table("sent,lat,lon", rows(lambda c, unit: [after(c, 2 * unit), c.lat, c.lon])))
        text = table("Mission ID,time,lat,lon", rows(
            lambda c, unit: [2 * c.number + unit, c.time, c.lat, c.lon]))
        summary = self.assert_reads(text, id=None)
        self.assertEqual(self.calibrate(text, *self.suggested(summary, r"add (--id .*)\."))["calls"],
                         summary["rows"])

    def test_calls_that_share_an_hour_and_a_district_stay_apart(self):
        rng = random.Random(1)
        rows = [[n, c.time.replace(minute=0), 39 + rng.randrange(5) / 50, -105.1] for n, c in enumerate(FEW * 3)]
        summary = self.calibrate(table("seq,time,lat,lon", rows))
        self.assertEqual(summary["calls"], len(rows))
        self.said(summary, "only 5 different positions")

    def test_a_code_named_like_an_id_joins_no_calls(self):
        text = table("Response No,time,lat,lon", [[c.number % 5, c.time, c.lat, c.lon] for c in FEW])
        self.assert_reads(text, id=None)
        self.said(self.calibrate(text, "--id", "1"), "different places.*--id")


class TimeTest(ReadingTest):
    def test_a_placeholder_makes_no_rush_hour(self):
        for clock, flags, named in [("00:00:00", [], "midnight"), ("12:00:00", [], "12:00:00"),
                                    ("00:00:00+00", ["--timezone", "America/Denver"], "midnight")]:
            summary = self.calibrate(plain(FEW, time=lambda time: time if time.minute % 5 == 0
                                           else f"{time.date()} {clock}"), *flags)
            self.assertEqual((summary["calls"], summary["from"][:10]), (60, "2019-05-13"))
            self.said(summary, f"exactly {named}")
            self.assertNotIn("UTC", " ".join(summary["warnings"]))
            by_hour = Counter()
            for row in csv.DictReader(self.fitted()[1].splitlines()):
                for hour in range(int(row["from"][:2]), max(int(row["to"][:2]), int(row["from"][:2]) + 1)):
                    by_hour[hour] += float(row["calls_per_hour"])
            self.assertLess(max(by_hour.values()), 0.15 * by_hour.total())

    def test_the_earliest_and_fullest_column_is_the_receipt(self):
        def log(header, *times):
            return table(header + ",lat,lon", [[*(time(c) for time in times), c.lat, c.lon] for c in FEW])

        def gappy(minutes):
            return lambda c: after(c, minutes) if c.number % 4 else ""

        self.assert_reads(log("TimeCallViewed,Response_Date", gappy(4), lambda c: c.time))
        self.assert_reads(log("b,a", lambda c: after(c, 40), lambda c: c.time), time="a")
        self.assert_reads(log("Hour Began,Call Time", lambda c: c.time.replace(minute=0), lambda c: c.time))
        summary = self.assert_reads(log("Received,Dispatched", gappy(0), lambda c: after(c, 1 if c.number % 4 else 0)))
        self.said(summary, 'rows have no time in "Received", and take that in "Dispatched"', "assumptions")
        self.said(self.calibrate(log("Closed", lambda c: c.time)), "suggests another moment")

    def test_dates_in_parts_and_in_other_forms(self):
        for header, forms, flags in [
            ("Day,Month,Year,Time of Call", "%d|%B|%Y|%H:%M:%S", []),
            ("Año,Mes,Día,Hora,Minuto", "%Y|%-m|%-d|%-H|%-M", []),
            ("a,b,c,d,e", "%d|%m|%y|%H|%M", ["--date", "c,b,a", "--time", "d,e"]),
            ("ALARM", "%m%d%Y%H%M", []),
            ("Eingang", "%-d%m%Y%H%M%S", []),
            ("aikaleima", "%Y%m%d%H%M%S", []),
            ("Datum,Uhrzeit", "%-m%d%Y|%H.%M.%S", []),
            ("Date,Heure", "%d mai %Y|%Hh%M", []),
            ("Fecha", "%d de mayo de %Y %I:%M %p", []),
            ("覚知日時", "%Y年%-m月%-d日 %-H時%M分", []),
            ("Date,Time", "%Y-%m-%d|1899-12-30 %H:%M:%S", []),
        ]:
            with self.subTest(header):
                rows = [[*c.time.strftime(forms).split("|"), c.lat, c.lon] for c in FEW]
                self.assert_reads(table(header + ",lat,lon", rows, "^"), *flags)

    def test_an_import_date_is_questioned(self):
        calls = [c._replace(time=c.time + timedelta(days=3 * (c.number % 9)) if c.number % 4 == 0
                            else c.time.replace(day=1)) for c in FEW]
        self.said(self.calibrate(plain(calls)), "45 of 60 calls came on 2019-05-01")


class StatusTest(ReadingTest):
    ROLES = ("time", "dispatched", "en_route", "on_scene", "left_scene", "at_hospital", "clear")

    def log(self, names, form="%Y-%m-%d %H:%M"):
        """The columns run from the last moment to the first."""
        rows = [[c.time.date(), f"{c.lat},{c.lon}", *(after(c, m).strftime(form) for m in (70, 40, 28, 8, 2, 1, 0))]
                for c in FEW]
        return table(",".join(["Date", "Position", *reversed(names)]), rows)

    def assert_jobs(self, summary):
        job = summary["call_types"][0]
        self.assertEqual((job["mean_scene_s"], job["mean_handover_s"], job["transport_share"]), (1200, 1800, 1))

    def test_names_in_other_languages_and_codes(self):
        for header in (
            "eTimes.01,eTimes.03,eTimes.05,eTimes.06,eTimes.09,eTimes.11,eTimes.13",
            "E05_02,E05_04,E05_05,E05_06,E05_09,E05_10,E05_11",
            "PSAP Call,Unit Notified by Dispatch,Unit En Route,Unit Arrived on Scene,Unit Left Scene,"
            "Patient Arrived at Destination,Unit Back in Service",
            "Réception,Engagement,Départ,Arrivée sur les lieux,Départ des lieux,Arrivée hôpital,Disponible",
            "Notrufeingang,Alarmierung,Status 3,Status 4,Status 7,Status 8,Einsatzbereit",
            "Hora llamada,Hora activación,Hora salida,Llegada al lugar,Salida del lugar,Llegada hospital,Hora disponible",
            "T0,T1,T2,T3,T4,T5,T6",
        ):
            with self.subTest(header):
                names = header.split(",")
                self.assert_jobs(self.assert_reads(self.log(names), **dict(zip(self.ROLES, names))))

    def test_any_can_be_named_by_a_flag(self):
        names = ["TOC", "AL", "MB", "IA", "LS", "AH", "MAV"]
        text = self.log(names, "%H:%M:%S")
        self.said(self.assert_reads(text, time="TOC"), r'"IA" \(8 min after the call\).*--on-scene')
        flags = [f"--{role.replace('_', '-')}={name}" for role, name in zip(self.ROLES, names)]
        self.assert_jobs(self.assert_reads(text, *flags))
        self.said(self.calibrate(text, "--on-scene=AH", "--left-scene=LS"), 'mostly before those in "AH".*Check --left-scene')

    def test_a_nemsis_export(self):
        header = ("eRecord.01,Incident Number (eResponse.03),eResponse.14,eTimes_01,eTimes_03,eTimes_07,"
                  "ePatient.17,eScene.11,eDisposition.01,eDisposition.09")
        rows = [[2 * c.number + unit, c.number, f"M{unit}", 7701003, f"{c.time:%d%b%Y:%H:%M:%S}", after(c, 9),
                 "1980-02-03", f"{c.lat},{c.lon}", "General", "39.1,-105.1"] for c in FEW for unit in (0, 1)]
        self.assert_reads(table(header, rows), id="Incident Number (eResponse.03)", unit="eResponse.14",
                          time="eTimes_03", location="eScene.11", on_scene=None)


class PlaceTest(ReadingTest):
    def test_a_base_has_few_positions(self):
        rows = [[39.1 + c.number % 3 / 10, c.lat, -105.1, c.lon, c.time, after(c, 5)] for c in FEW]
        self.assert_reads(table("lat_a,lat_b,lon_a,lon_b,time,arrived", rows), lat="lat_b", lon="lon_b")
        self.assert_reads(table("Breite Wache,Breite,Länge Wache,Länge,Zeit,Ankunft", rows),
                          base_position="Breite Wache, Länge Wache")

    def test_two_likely_places_are_pointed_out(self):
        text = table("lat 1,lon 1,lat 2,lon 2,time", [[c.lat + 0.03, c.lon, c.lat, c.lon, c.time] for c in FEW])
        self.assert_reads(text, *self.suggested(self.calibrate(text), r"as well.*add (.*)\."))

    def test_degrees_come_before_a_fuller_grid(self):
        rows = [[c.time, 531000 + c.number, 177000 - c.number, *([c.lat, c.lon] if n % 3 == 0 else ["NULL"] * 2)]
                for n, c in enumerate(FEW)]
        self.assert_refused(table("Time,Easting,Northing", [row[:3] for row in rows]),
                            saying="degrees. Convert a national grid")
        summary = self.calibrate(table("Time,Easting,Northing,Latitude,Longitude", rows))
        self.assertEqual(summary["calls"], 20)
        self.said(summary, "40 of 60 rows have no usable position")

    def test_positions_that_were_left_out(self):
        for header, cells in (("X,Y", [0, 0]), ("geom", ["POINT (0 0)"])):
            self.assert_refused(table("time," + header, [[c.time, *cells] for c in FEW]), saying="every position.*0,0")

    def test_a_default_position_is_questioned(self):
        calls = [c._replace(lat=39.0, lon=-105.0) if n % 4 == 0 else c for n, c in enumerate(FEW)]
        self.said(self.calibrate(plain(calls)), "25% of the calls are at one position, 39.0")


class KindTest(ReadingTest):
    def test_the_suggested_filter_keeps_the_medical_calls(self):
        for header, medical, others in [
            ("Agency,Problem", [["EMS", "CHEST PAIN ALS"], ["EMS", "FALL BLS"], ["EMS", "SICK"]], [["POLICE", "TRAFFIC STOP"]]),
            ("GROUPE", [["Premier répondant"]], [["Alarme incendie"], ["INCENDIE"]]),
            ("Einsatzart", [["Rettungsdienst"]], [["Brand"], ["Brandmeldeanlage"]]),
            ("Nature", [["FALL"], ["STROKE"], ["SEIZURE"], ["MEDICAL ALARM"]], [["STRUCTURE FIRE"], ["FIRE ALARM"]]),
        ]:
            with self.subTest(header):
                rows = [[*medical[n % len(medical)], c.time, c.lat, c.lon] for n, c in enumerate(FEW)]
                rows += [[*others[n % len(others)], after(c, 300), c.lat + 0.01, c.lon] for n, c in enumerate(FEW[:30])]
                text = table(header + ",time,lat,lon", rows)
                flags = self.suggested(self.calibrate(text), "for example (.*), which keeps about 66%")
                self.assertNotIn("--where", " ".join(self.assert_reads(text, *flags)["warnings"]))

    def test_a_type_may_have_a_comma(self):
        types = ["Cold", "Hot, then downgraded", "Hot", "Warm"]
        self.calibrate(plain([c._replace(priority=types[c.number % 4]) for c in FEW]), "--urgent", "Warm,Hot, then downgraded")
        weights = {each["id"]: each["weight"] for each in load(self.out / "system.json")["call_types"]}
        self.assertEqual(weights, dict(zip(types, (1, 4, 1, 4))))
