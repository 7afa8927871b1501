"""decide --report: the page, and that writing it harms neither the decision nor an input."""

import json
import os
import shutil
from html.parser import HTMLParser

from program import DEMO, QUICK, STATES, SYSTEM, ProgramTest, call_state, load, run

AWKWARD = '</script><b x="{{maps}}">&amp;'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append((*self.tags[-1], data) if self.tags else ("", {}, data))

    def text_of(self, tag, **wanted):
        return [text for name, attrs, text in self.texts if name == tag and wanted.items() <= attrs.items()]


class DecisionReport(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.path = self.folder / "decision.html"

    def test_each_event_has_its_order_on_the_map_and_needs_nothing_else(self):
        for state in STATES:
            for policy in ["itinerary", "closest"]:
                with self.subTest(state=state.name, policy=policy):
                    decision = self.decide(load(state), "--policy", policy, "--report", self.path)
                    page = Page(self.path)
                    self.assertIn(decision["reason"], page.text_of("p", id="detail")[0])
                    order = decision["orders"][0]
                    ids = {order[key] for key in ["unit", "call", "hospital", "station"] if key in order}
                    self.assertEqual(set(page.text_of("text", **{"class": "chosen"})), ids)
                    defined = {"#" + attrs["id"] for _, attrs in page.tags if "id" in attrs}
                    for tag, attrs in page.tags:
                        self.assertNotIn(tag, ["script", "link", "img"])
                        self.assertIn(attrs.get("href", "#disc"), defined)

    def test_names_stay_text(self):
        def tags_with(name):
            system = dict(load(SYSTEM), name=name, demand=str(DEMO / "demand.csv"))
            system["hospitals"] = [dict(h, id=name + h["id"]) for h in system["hospitals"]]
            (self.folder / "system.json").write_text(json.dumps(system))
            state = call_state()
            state["calls"][0]["id"] = state["event"]["call"] = name
            for unit in state["units"]:
                unit["id"] = name + unit["id"]
                if "hospital" in unit.get("job", {}):
                    unit["job"]["hospital"] = name + unit["job"]["hospital"]
            state["units"][0]["status"] = name
            self.decide(state, "--system", self.folder / "system.json", "--report", self.path)
            return [tag for tag, _ in Page(self.path).tags if tag not in ["text", "path"]]

        plain = tags_with("x" * len(AWKWARD))
        self.assertEqual(tags_with(AWKWARD), plain)
        self.assertEqual(Page(self.path).text_of("h1")[0], AWKWARD)
        self.assertEqual(Page(self.path).text_of("h2", id="headline")[0].count(AWKWARD), 3)

    def assert_only_warns(self, *words):
        result = run("decide", *words, "--policy", "closest", *QUICK)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(json.loads(result.stdout)["orders"][0]["call"], "C101")
        self.assertIn(b"the report was not written", result.stderr)

    def test_the_decision_stands_when_the_page_cannot_be_written(self):
        paths = [self.folder, self.folder / "absent" / "decision.html"]
        if hasattr(os, "mkfifo"):
            os.mkfifo(self.path)
            paths.append(self.path)
        for path in paths:
            self.assert_only_warns(DEMO / "state-call.json", "--system", SYSTEM, "--report", path)

    def test_no_input_is_replaced_under_any_name(self):
        names = ["state-call.json", "system.json", "demand.csv"]
        state, system, demand = (shutil.copy(DEMO / name, self.folder) for name in names)
        os.link(demand, self.path)
        for path in [state, system, demand, self.path]:
            self.assert_only_warns(state, "--system", system, "--report", path)
        for name in names:
            self.assertEqual((self.folder / name).read_bytes(), (DEMO / name).read_bytes())
