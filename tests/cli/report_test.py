"""Opens the HTML report in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest

from crew_town import CREW_DEMAND, CREW_TOWN
from program import DEMO, ROOT, SYSTEM, ProgramTest, load
from tiered_town import DEMAND, TOWN

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
           --disable-component-update --disable-sync --dump-dom""".split()
HOSTILE = '</script><img src=x onerror="document.title=1"><!--{{data}}&amp;'

# Added to the end of the page. It works the controls, and leaves what it saw in an attribute.
PROBE = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
const places = () => all("#replay-maps .unit").map((unit) => unit.getAttribute("transform"));
function set(id, value, event) {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event(event));
}
const seen = {
  title: document.title, headline: texts("#headline")[0], policies: texts("#policies tbody th"),
  scores: texts("#policies tbody td:nth-child(2)"), curves: texts("#curves h3"),
  held: texts("#price-table td:nth-child(2)").map((cell) => cell.split(" ")[0]), urgent: texts("#urgent-table td")[0],
  fleetLines: all("#fleet-chart polyline").length, zones: texts("#late-maps .zone title"),
  hidden: all("section[hidden]").map((section) => section.id), images: all("img").length,
  broken: /NaN|undefined|Infinity/.test(document.querySelector("main").innerHTML),
};
seen.topics = [texts("#topics h2"), texts("#topics details tbody th"), texts("#urgent h2")[0]];
seen.marks = { "given-up": 0, staying: 0 };
for (let time = 0; NOUN === "need" && time < 4 * 3600; time += 120) {
  set("time", time, "input");
  for (const mark in seen.marks) seen.marks[mark] += all(`#replay-maps .${mark}`).length;
  seen.broken ||= /NaN|undefined/.test(document.getElementById("replay-maps").innerHTML);
}
seen.crews = { resting: 0, "off-duty": 0, legend: texts("#replay-legend")[0], caption: texts("#replay-maps .note")[0] };
for (let time = 0; seen.topics[0].includes("Shifts") && time < 24 * 3600; time += 900) {
  set("time", time, "input");
  for (const mark of ["resting", "off-duty"]) seen.crews[mark] += all(`#replay-maps .${mark}`).length;
}
set("time", 0, "input");
seen.start = [texts("#clock")[0], places()];
set("time", 3600, "input");
seen.later = [texts("#clock")[0], places()];
set("fleet", 0, "change");
seen.smaller = [texts("#headline")[0], places().length];
document.body.dataset.seen = JSON.stringify(seen);
</script>"""


@unittest.skipUnless(CHROMIUM, "there is no Chromium")
class Report(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.page = self.folder / "report.html"

    def simulate(self, system, *flags):
        words = ["--policy", "closest,matching,practice", "--fleet", "6,10", "--start", "fri 18:00"]
        return self.answer("simulate", "--system", system, *words, "--hours", 4, *flags)

    def browse(self):
        self.page.write_bytes(self.page.read_bytes() + PROBE.encode())
        command = [CHROMIUM, *FLAGS, f"--user-data-dir={self.folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium does not start as root otherwise.
        result = subprocess.run([*command, self.page.as_uri()], capture_output=True, timeout=200)
        seen = re.search(r'<body [^>]*data-seen="([^"]*)"', result.stdout.decode())
        self.assertTrue(seen, result.stderr)
        return json.loads(html.unescape(seen[1]))

    def test_it_shows_the_study_follows_its_controls_and_keeps_names_as_text(self):
        system = load(SYSTEM)
        system.update(name=HOSTILE, demand="demand.csv")
        system["call_types"][0]["id"] = "<b>A"
        system["fleet"][0]["id"] = system["hospitals"][0]["id"] = HOSTILE
        for call_type in system["call_types"]:
            call_type.pop("hospitals", None)
        (self.folder / "system.json").write_text(json.dumps(system))
        demand = (DEMO / "demand.csv").read_text().replace(",A,", ",<b>A,")
        (self.folder / "demand.csv").write_text(demand)
        study = self.simulate(self.folder / "system.json", "--report", self.page)
        self.assertNotRegex(self.page.read_text(), r"<img|<link|<script[^>]* src|url\(")

        seen = self.browse()
        best = min(study["results"][3:], key=lambda result: result["prt_s"])
        self.assertRegex(seen["headline"], "With 10 units, .*matching reaches urgent calls .* usual practice")
        self.assertEqual(seen["held"], [f"{result['price']['urgent_held']}" for result in study["results"][3:]])
        soonest = min(result["urgent"]["rt_s"] for result in study["results"][3:])
        self.assertTrue(seen["urgent"].startswith(f"{soonest / 60:.2f} ± "))
        self.assertEqual(seen["policies"][0], best["policy"])
        self.assertEqual(seen["scores"][0], f"{best['prt_s']:,.0f}")
        self.assertEqual((seen["fleetLines"], seen["hidden"], seen["broken"]), (3, [], False))
        mapped = sum(int(re.search(r": (\d+) call", zone)[1]) for zone in seen["zones"])
        self.assertEqual(mapped, 2 * best["calls"])
        self.assertEqual((seen["start"][0], seen["later"][0]), ("Friday 18:00", "Friday 19:00"))
        self.assertEqual(len(seen["later"][1]), 20)
        self.assertNotEqual(seen["start"][1], seen["later"][1])
        self.assertIn("With 6 units", seen["smaller"][0])
        self.assertEqual(seen["smaller"][1], 12)
        self.assertTrue(seen["title"].endswith(HOSTILE))
        self.assertEqual((seen["curves"][0], seen["images"]), ("Call type <b>A", 0))

    def test_it_shows_needs_recalls_and_hospitals_where_the_system_has_them(self):
        hospitals = [{**TOWN["hospitals"][0], "id": HOSTILE}]
        (self.folder / "system.json").write_text(json.dumps({**TOWN, "hospitals": hospitals}))
        (self.folder / "demand.csv").write_text(DEMAND)
        words = ["--policy", "practice", "--warm-up", 2, "--replications", 2, "--report", self.page]
        self.answer("simulate", "--system", self.folder / "system.json", *words)
        seen = self.browse()
        titles = ["Whole calls", "Diversions and swaps", "Hospitals"]
        self.assertEqual(seen["topics"], [titles, [f"{HOSTILE}, practice"], "Urgent needs"])
        self.assertEqual(seen["curves"], ["Need type fall", "Need type cardiac", "Need type aid"])
        self.assertGreater(min(seen["marks"].values()), 0)
        self.assertEqual((seen["broken"], seen["images"]), (False, 0))

    def test_it_shows_crews_that_rest_or_are_off_duty(self):
        (self.folder / "system.json").write_text(json.dumps(CREW_TOWN))
        (self.folder / "demand.csv").write_text(CREW_DEMAND)
        self.answer("simulate", "--system", self.folder / "system.json", "--policy", "practice", "--report", self.page)
        seen = self.browse()
        self.assertEqual((seen["topics"][0], seen["broken"]), (["Shifts", "Breaks"], False))
        self.assertGreater(min(seen["crews"]["resting"], seen["crews"]["off-duty"]), 0)
        for text in (seen["crews"]["legend"], seen["crews"]["caption"]):
            self.assertRegex(text, "on a break.*off duty")

    def test_a_merged_single_run_has_no_maps_and_claims_no_winner(self):
        self.simulate(SYSTEM, "--replications", 1, "--csv", self.folder / "runs.csv")
        self.answer("merge", self.folder / "runs.csv", "--report", self.page)
        seen = self.browse()
        self.assertEqual((seen["hidden"], seen["broken"]), (["lateness", "replay"], False))
        self.assertIn("do not show", seen["headline"])

    def test_a_released_table_shows_no_figures_that_it_lacks(self):
        self.answer("merge", ROOT / "fixtures" / "release-0.1.0" / "study-1.csv", "--report", self.page)
        seen = self.browse()
        self.assertEqual((seen["hidden"][:2], seen["broken"]), (["urgent", "price"], False))
