"""Drives the live board in headless Chromium."""

import json
import os
import random
import subprocess
import unittest

from browser import CHROMIUM, Browser
from program import SORTIE, call_state
from running import PATIENCE_S, RunningTest
from tiered_town import DEMAND, NOW, TOWN, arrest_state

HOSTILE = '</script><img src=x onerror="document.title=1">{{script}}&amp;'
# Whether all of the advice is on the screen, with nothing to scroll.
ADVICE_FITS = """words.scrollHeight <= words.clientHeight && reason.getBoundingClientRect().bottom <= innerHeight
    && document.documentElement.scrollHeight <= innerHeight && document.documentElement.scrollWidth <= innerWidth"""


def parked(name, station="South", **fields):
    return {"id": name, "status": "at_station", "station": station, **fields}


def held_state():
    """M1 is about to clear beside an urgent call, and M2 is far away."""
    job = {"type": "fall", "lat": 45.2, "lon": 10}
    clearing = {"id": "M1", "status": "at_hospital", "lat": 45.2, "lon": 10.05, "since": "2026-01-05T07:46:00", "job": {**job, "hospital": "County"}}
    call = {"id": "C9", "type": "cardiac", "lat": 45.2, "lon": 10.03, "received": "2026-01-05T07:59:00"}
    return {"time": NOW, "event": {"kind": "call", "call": "C9"}, "units": [clearing, parked("M2")], "calls": [call]}


def crowded_state():
    """300 units in the demo city, most of them busy, and 50 calls."""
    state, rng = call_state(), random.Random(1)
    near = lambda: {"lat": rng.gauss(38.02, 0.05), "lon": rng.gauss(-39.97, 0.11)}
    busy = lambda at: {"status": "on_scene", **at, "since": "2026-03-06T19:21:00-02:00", "job": {"type": "A", **at}}
    state["units"] = [{"id": f"U{i}", "type": "ALS", **(parked(f"U{i}", f"S{i + 1}") if i < 8 else busy(near()))} for i in range(300)]
    state["calls"] += [{"id": f"C{200 + i}", "type": rng.choice("ABCD"), **near(), "received": f"2026-03-06T19:{i % 30:02}:00-02:00"} for i in range(49)]
    return state


def seconds(clock):
    return sum(int(part) * 60**place for place, part in enumerate(reversed(clock.split(":"))))


@unittest.skipUnless(CHROMIUM and os.name == "posix", "there is no Chromium")
class BoardTest(RunningTest):
    @classmethod
    def setUpClass(cls):
        cls.page = Browser()
        cls.addClassCleanup(cls.page.close)

    def tearDown(self):
        self.assertEqual(self.page.noted("Runtime.exceptionThrown"), [])
        self.assertNotRegex(self.page.value("document.querySelector('main').outerHTML + advice.outerHTML"), "NaN|undefined|null")
        asked = {event["request"]["url"] for event in self.page.noted("Network.requestWillBeSent")}
        self.assertEqual([url for url in asked if not url.startswith(("http://127.0.0.1:", "data:"))], [])
        self.page.open("about:blank")

    def use_town(self, **changes):
        self.system.write_text(json.dumps({**TOWN, **changes}))
        (self.folder / "demand.csv").write_text(DEMAND)

    def serve(self, listen=0, policy="practice"):
        self.server = self.start("serve", "--listen", listen, "--policy", policy, "--deadline-ms", 200000)
        self.url = json.loads(self.server.stdout.readline())["listening"]

    def give(self, state):
        return self.ask(self.server, json.dumps(state).encode())

    def watch(self, state, words, query=""):
        decision = self.give(state)
        self.page.open(f"{self.url}/{query}")
        self.page.wait_for("#headline", words)
        return decision

    def test_from_an_empty_board_through_a_call_a_refusal_and_a_lost_connection(self):
        page = self.page
        self.serve()
        page.open(self.url)
        page.wait_for("#reason", f"{self.url}/v1/decide")
        decision = self.give(call_state())
        page.wait_for("#headline", f"Send {decision['orders'][0]['unit']} (ALS) to C101")
        self.assertEqual(page.texts("#reason"), [decision["reason"]])
        self.assertEqual((len(page.texts("#units .row")), len(page.texts("#calls .row")), page.texts("#banner, #solver")), (30, 1, []))
        self.assertTrue(page.value(ADVICE_FITS))
        self.assertGreaterEqual(page.value("parseFloat(getComputedStyle(headline).fontSize)"), 44)

        self.give({**call_state(), "event": {"kind": "call", "call": "absent"}})
        page.wait_for(".stale #banner", "absent")
        self.give(call_state())
        page.wait_for("body:not(.stale) #headline")

        self.server.kill()
        page.wait_for(".stale #banner", "CONNECTION LOST")
        self.assertTrue(page.value(ADVICE_FITS))
        self.serve(listen=self.url.removeprefix("http://"))
        page.wait_for("body:not(.lost) #headline", "Waiting for the first state")

    def test_a_diversion_stands_out_and_its_orders_are_in_sequence(self):
        self.use_town()
        self.serve()
        decision = self.watch(arrest_state(), "")
        self.page.wait_for("#alerts .recall", "M1 must stop driving to C0, which gets M2.")
        listed = self.page.texts("#more ol li")
        self.assertEqual(len(listed), len(decision["orders"]))
        for text, order in zip(listed, decision["orders"]):
            self.assertIn(order["unit"], text)

    def test_a_held_urgent_call_is_an_alarm_whose_clock_runs_as_the_advice_grows_old(self):
        self.use_town()
        self.serve(policy="matching")
        self.watch(held_state(), "Hold C9", "?old=0.5")
        self.page.wait_for("#alerts .alarm", "M1 is due")
        self.page.wait_for(".stale #age", "Old")
        before = seconds(self.page.texts("#calls time")[0])
        self.assertGreaterEqual(before, 60)
        self.eventually(lambda: seconds(self.page.texts("#calls time")[0]) > before)

    def test_thin_cover_and_crews_whose_hours_are_near(self):
        zones = [{"id": name, "lat": lat, "lon": 10, "radius_km": 2} for name, lat in [("Centre", 45.01), ("Far", 45.19)]]
        self.use_town(zones=zones)
        (self.folder / "demand.csv").write_text("zone,type,day,from,to,calls_per_hour\nCentre,cardiac,*,00:00,24:00,3\nFar,cardiac,*,00:00,24:00,1\n")
        self.serve()
        owed = {"from": "2026-01-05T08:10", "until": "2026-01-05T10:00"}
        units = [parked("M2", shift_end="2026-01-05T08:45"), parked("M4", shift_end="2026-01-05T19:00", **{"break": owed}), parked("M6")]
        self.watch({"time": NOW, "event": {"kind": "review"}, "units": units}, "No orders")
        # 0.19° at 60 km/h, and a minute to turn out.
        self.assertEqual(self.page.texts("#areas .thin"), ["Thin cover for cardiac: the nearest free unit needs 22.1 min"])
        self.assertEqual(self.page.texts("#figures dd"), ["3/3", "0", "75%"])
        self.assertRegex("|".join(self.page.texts("#crews li")), r"^M2Shift endsin 4\d:\d\d\|M4Break duewithin (1h 59|2h 00)$")

    def test_hostile_ids_stay_text(self):
        self.use_town(name=HOSTILE)
        self.serve()
        state = arrest_state()
        state["calls"][0]["id"] = state["event"]["call"] = HOSTILE + "\u202e"
        state["units"].append(parked("<b>" * 66, type="ALS"))
        state["units"].append({"id": HOSTILE, "status": HOSTILE})
        self.watch(state, HOSTILE + "?")
        self.page.wait_for("#alerts", "<img")
        self.assertEqual(self.page.value("[document.title, document.images.length]"), [f"{HOSTILE}: Sortie", 0])
        self.assertTrue(self.page.value(ADVICE_FITS))

    def test_a_crowded_board_keeps_the_advice_in_sight_and_works_by_keyboard(self):
        page = self.page
        self.serve()
        self.watch(crowded_state(), "")
        page.wait_for("#call-count", "50")
        self.assertEqual(len(page.texts("#units .row")), 300)
        self.assertTrue(page.value(ADVICE_FITS))
        page.press(*"/u299")
        self.assertEqual(page.texts("#units .row > b"), ["U299"])
        page.press("Escape", "d")
        page.wait_for("#solver", "Policy practice")
        paper = "getComputedStyle(document.body).backgroundColor"
        dark, scale = page.value(paper), page.value("camera.scale")
        page.press("d", "t", "+")
        self.assertEqual(page.texts("#solver"), [])
        self.assertNotEqual(page.value(paper), dark)
        self.assertGreater(page.value("camera.scale"), scale)

    def test_the_demo_plays_on_streets_with_clocks_at_its_speed(self):
        demo = self.enter(subprocess.Popen([SORTIE, "demo", "--live", "--speed", "600"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        self.addCleanup(demo.kill)
        self.page.open(json.loads(demo.stdout.readline())["listening"])
        self.page.wait_for("#more", "Earlier advice")
        self.assertEqual(self.page.texts("#link"), ["● Live ×600"])
        self.assertTrue(self.page.texts("#streets path") and self.page.texts("#crews-panel"))
        demo.terminate()
        self.assertEqual(demo.wait(PATIENCE_S), 0)
        # With no more news, the clock runs on at that speed. The page is shown a moment 2 s later.
        readings = self.page.value("[0, 2000].map((ms) => (clock.readAt -= ms, showCondition(), byId('clock').textContent))")
        self.assertAlmostEqual((seconds(readings[1]) - seconds(readings[0])) % 86400, 1200, delta=300)
