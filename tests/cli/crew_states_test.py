"""Shifts and breaks in a state, from a CAD's side. Under `practice` a crew goes home 45 minutes before its shift ends."""

import json

from crew_town import CrewTownTest
from program import QUICK, run

NOW = "2026-01-05T12:00"
WINDOW = {"from": "2026-01-05T11:00", "until": "2026-01-05T14:00", "duration_s": 2400}
CALL = {"id": "C1", "type": "fall", "lat": 45.05, "lon": 10}
HOME = [("station", "V1", "South")]


def away(**fields):
    return {"id": "V1", "status": "at_station", "station": "North", **fields}


def orders(decision):
    return [(order["action"], order.get("unit"), order.get("station", order.get("call"))) for order in decision["orders"]]


class CrewStateTest(CrewTownTest):
    def ask(self, *units, time=NOW, call=None):
        event = {"kind": "call", "call": "C1"} if call else {"kind": "review"}
        state = {"time": time, "event": event, "units": units, "calls": [call] if call else []}
        return self.answer("decide", "-", *self.flags, stdin=json.dumps(state).encode())

    def minutes_to_review(self, time, **fields):
        decision = self.ask(away(**fields), time=time)
        self.assertEqual((decision["orders"], decision["warnings"]), ([], []))
        return round(decision["review_in_s"] / 60)


class Faults(CrewStateTest):
    def test_a_bad_field_gets_a_warning_and_the_unit_still_takes_a_call(self):
        bad = [("shift_end", value) for value in ["soon", 19, [], "25:61", "2026-01-04T19:00", "2027-01-05T19:00"]]
        bad += [("break", value) for value in [True, "12:00", [WINDOW], {}, {"duration_s": 1800}]]
        bad += [("break", {**WINDOW, name: value}) for name, value in
                [("from", "lunch"), ("until", None), ("until", "2026-01-05T10:00"), ("duration_s", 30), ("duration_s", "long")]]
        bad += [("home", "Nowhere"), ("relieved", "perhaps")]
        for name, value in bad:
            with self.subTest(name=name, value=value):
                decision = self.ask(away(**{"shift_end": "2026-01-05T19:00", name: value}), call=CALL)
                self.assertEqual(orders(decision), [("dispatch", "V1", "C1")])
                [warning] = decision["warnings"]
                self.assertRegex(warning, rf"V1 is kept: .*units\[0\]\.{name}")

    def test_a_break_under_way_keeps_its_length_whatever_its_window(self):
        resting = away(status="on_break", since="2026-01-05T11:50")
        for meal, seconds, warnings in [(WINDOW, 1800, 0), ({"duration_s": 2400}, 1800, 0), ({**WINDOW, "until": "?"}, 1800, 1), (None, 1200, 1)]:
            decision = self.ask({**resting, "break": meal})
            self.assertEqual((decision["review_in_s"], len(decision["warnings"])), (seconds, warnings), meal)

    def test_a_crew_with_no_start_is_not_counted_on(self):
        decision = self.ask({"id": "V1", "status": "off_duty"}, call=CALL)
        self.assertEqual(decision["waiting"][0]["cause"], "none_in_service")
        self.assertIn('"shift_start" is missing', decision["warnings"][0])

    def test_an_offset_that_cannot_be_placed_gets_a_warning(self):
        self.use_system(timezone=None)
        self.assertIn("may be hours out", self.ask(away(shift_end="2026-01-05T18:00Z"))["warnings"][0])


class Statuses(CrewStateTest):
    def test_a_resting_crew_takes_only_a_call_that_may_interrupt_it_until_its_time_is_up(self):
        resting = away(status="on_break", since="2026-01-05T11:50", **{"break": WINDOW})
        self.assertEqual(orders(self.ask(resting, call=CALL)), [("queue", None, "C1")])
        self.assertEqual(orders(self.ask(resting, call={**CALL, "type": "cardiac"})), [("dispatch", "V1", "C1")])
        self.assertEqual(orders(self.ask(resting, call=CALL, time="2026-01-05T12:30")), [("dispatch", "V1", "C1")])

    def test_a_call_waits_for_a_crew_that_is_to_come_on(self):
        decision = self.ask({"id": "V1", "status": "off_duty", "shift_start": "2026-01-05T12:04"}, call=CALL)
        self.assertEqual((orders(decision), decision["waiting"][0]["unit"]), ([("queue", None, "C1")], "V1"))
        self.assertLessEqual(decision["review_in_s"], 240)

    def test_a_cad_that_uses_none_of_it_sees_none_of_it_though_the_system_has_a_roster(self):
        units = [away(), away(id="V2"), away(id="V3"), {"id": "V4", "status": "free", "lat": 45, "lon": 10}]
        for policy in (["--policy", "practice"], QUICK):
            self.flags[2:] = policy
            for time in (NOW, "2026-01-05T18:50"):
                decision = self.ask(*units, time=time)
                self.assertEqual([order[:2] for order in orders(decision)], [("station", "V4")])
                self.assertNotIn("review_in_s", decision)


class Clocks(CrewStateTest):
    def test_a_shift_and_a_window_cross_midnight_and_the_end_of_the_week(self):
        for end in ("2026-01-05T07:00", "07:00", "7:00 AM"):
            self.assertEqual(self.minutes_to_review("2026-01-04T23:00", shift_end=end), 8 * 60 - 45)
        night = {"shift_end": "07:00", "break": {"from": "23:30", "until": "02:00", "duration_s": 1800}}
        self.assertEqual(self.minutes_to_review("2026-01-04T23:00", **night), 30)
        self.assertEqual(orders(self.ask(away(**night), time="2026-01-05T00:30")), [("break", "V1", None)])

    def test_a_bare_end_that_has_just_passed_is_overtime(self):
        decision = self.ask(away(shift_end="11:30"))
        self.assertEqual(orders(decision), HOME)
        self.assertIn("ended 30.0 min ago", decision["warnings"][0])
        self.assertEqual(self.minutes_to_review(NOW, shift_end="08:00"), 20 * 60 - 45)

    def test_a_review_follows_true_time_when_the_clocks_change(self):
        for day, before, after, hours in [("2026-03-29", "+01:00", "+02:00", 5), ("2026-10-25", "+02:00", "+01:00", 7)]:
            now, end = f"{day}T01:00", f"{day}T07:00"
            for zone, time, shift_end in [(None, now + before, end + after), ("Europe/Berlin", now + before, end + after),
                                          ("Europe/Berlin", now, end), ("Europe/Berlin", now + before, "07:00")]:
                with self.subTest(zone=zone, time=time, shift_end=shift_end):
                    self.use_system(timezone=zone)
                    self.assertEqual(self.minutes_to_review(time, shift_end=shift_end), 60 * hours - 45)

    def test_the_orders_follow_true_time_when_the_clocks_change(self):
        self.assertEqual(orders(self.ask(away(shift_end="2026-03-29T03:10"), time="2026-03-29T01:50")), HOME)
        self.assertEqual(self.minutes_to_review("2026-10-25T02:50+02:00", shift_end="2026-10-25T03:00"), 25)
        window = {"from": "2026-10-25T02:10", "until": "2026-10-25T02:50", "duration_s": 1800}
        decision = self.ask(away(**{"break": window}), time="2026-10-25T02:30+02:00")
        self.assertEqual((orders(decision), decision["warnings"]), ([("break", "V1", None)], []))


class Tables(CrewStateTest):
    def ask_table(self, text):
        return self.answer("decide", *self.flags, "--units", self.write("units.csv", text), "--event", "review", "--time", NOW)

    def test_a_table_gives_the_decision_that_json_gives(self):
        expected = self.ask(away(home="South", shift_end="2026-01-05T12:20"), away(id="V2", shift_end="2026-01-05T19:00", **{"break": WINDOW}),
                            {"id": "V3", "status": "off_duty", "shift_start": "2026-01-05T12:25", "shift_end": "2026-01-06T00:25"})
        self.assertCountEqual(orders(expected), HOME + [("break", "V2", None)])
        for day, next_day in [("2026-01-05 ", "2026-01-06 "), ("5/1/2026 ", "6/1/2026 "), ("", "")]:
            decision = self.ask_table(
                "Unit,Status,Station,Home,Shift Start,Shift End,Break From,Break Until,Break Duration (s)\n"
                f"V1,at_station,North,South,,{day}12:20,,,\n"
                f"V2,at_station,North,,{day}07:00,{day}19:00,{day}11:00,{day}14:00,2400\n"
                f"V3,Off Duty,,,{day}12:25,{next_day}00:25,,,\n")
            for field in ("orders", "review_in_s", "warnings"):
                self.assertEqual(decision[field], expected[field], day)

    def test_a_breaks_length_may_be_in_minutes(self):
        for column, cell in [("Break (min)", "60"), ("break_minutes", "1:00"), ("Break duration", "60"), ("Break length", "3600"),
                             ("break_duration", "01:00:00"), ("break_minutes", '"60,0"')]:
            decision = self.ask_table(f"id,status,station,since,{column}\nV1,on_break,North,{NOW},{cell}\n")
            self.assertEqual((decision["review_in_s"], decision["warnings"]), (3600, []), column)

    def test_a_bad_cell_gets_a_warning_with_its_line(self):
        decision = self.ask_table("id,status,station,shift_end,break_from,break_until,break_minutes\nV1,at_station,North,late,11:00,14:00,half\n")
        self.assertEqual(orders(decision), [("break", "V1", None)])
        self.assertEqual(["V1 is kept" in warning and "line 2" in warning for warning in decision["warnings"]], [True, True])


class Audit(CrewStateTest):
    def test_a_break_is_replayed_and_another_order_in_its_place_is_noticed(self):
        log = self.folder / "audit.jsonl"
        self.flags += ["--audit", log]
        self.assertEqual(orders(self.ask(away(**{"break": WINDOW}))), [("break", "V1", None)])
        self.assertEqual(run("replay", log).returncode, 0)
        record = json.loads(log.read_text())
        record["decision"]["orders"][0]["unit"] = "V2"
        log.write_text(json.dumps(record) + "\n")
        self.assertNotEqual(run("replay", log).returncode, 0)
