"""What outside tools rely on: the OpenAPI document, the metrics, and the manual's clients."""

import json
import os
import re
import shutil
import subprocess
import sys
import unittest

from listening import BEARER, ListeningTest
from program import DEMO, QUICK, ROOT, STATES, load
from running import PATIENCE_S
from wire import head

try:
    import jsonschema
except ImportError:
    jsonschema = None

LABEL = r'[a-z_]+="[^"\\]*"'
SAMPLE = re.compile(rf"([a-z_]+)(\{{{LABEL}(?:,{LABEL})*\}})? ([0-9.e+-]+)")


def example(language, words):
    blocks = re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs" / "http.md").read_text())
    return next(block for block in blocks if words in block)


class ContractTest(ListeningTest):
    @unittest.skipUnless(jsonschema, "needs the Python package jsonschema")
    def test_real_requests_and_replies_are_as_the_document_says(self):
        self.listen(*self.token_flags(), policy=QUICK)
        document = self.get("/openapi.json", BEARER).json()
        self.assertEqual(document["openapi"], "3.1.0")
        for name, schema in document["components"]["schemas"].items():
            original = load(ROOT / "docs" / "schemas" / f"{name.lower()}.schema.json")
            del original["$schema"]
            self.assertEqual(json.loads(json.dumps(schema).replace(f"#/components/schemas/{name}/", "#/")), original)

        def validate(value, described, kind="application/json"):
            if "$ref" in described:
                described = document["components"]["responses"][described["$ref"].split("/")[-1]]
            schema = {**described["content"][kind]["schema"], "components": document["components"]}
            jsonschema.Draft202012Validator(schema).validate(value)

        decide = document["paths"]["/v1/decide"]["post"]
        replies = [(decide, self.post(body, BEARER)) for body in [b"[]", *(path.read_bytes() for path in STATES)]]
        too_large = head("Content-Length: 9000000", "Authorization: " + BEARER["Authorization"])
        replies += [(decide, self.post()), (decide, self.wire().send(too_large).reply())]
        for path, methods in document["paths"].items():
            for headers in (BEARER, {"Accept": "text/html"}, {"Host": "other.example"}) if "get" in methods else ():
                replies.append((methods["get"], self.get(path, headers)))
        self.assertEqual({reply.status for _, reply in replies}, {200, 400, 401, 403, 413})
        for operation, reply in replies:
            kind = reply.headers.get_content_type()
            described = operation["responses"].get(str(reply.status), operation["responses"]["default"])
            validate(reply.json() if kind == "application/json" else reply.body.decode(), described, kind)
        for path in STATES:
            validate(load(path), decide["requestBody"])
        with self.assertRaises(jsonschema.ValidationError):
            validate({**replies[1][1].json(), "orders": [{"action": "dance"}]}, decide["responses"]["200"])

    def test_the_metrics_count_what_happened_in_the_format_of_prometheus(self):
        self.listen()
        times = [self.post().json()["solver"]["elapsed_ms"], self.ask(self.server)["solver"]["elapsed_ms"]]
        self.post(b"{}")
        self.get('/no"such\\route')
        counts = self.metrics()
        self.assertEqual((counts['decisions_total{status="complete"}'], counts["bad_states_total"]), (2, 1))
        self.assertEqual(counts['http_responses_total{route="/v1/decide",code="400"}'], 1)
        self.assertEqual(counts['http_responses_total{route="other",code="404"}'], 1)
        self.assertAlmostEqual(counts["decision_seconds_sum"], sum(times) / 1000, delta=0.001)
        buckets = [count for name, count in counts.items() if name.startswith("decision_seconds_bucket")]
        self.assertEqual((buckets, buckets[-1]), (sorted(buckets), counts["decision_seconds_count"]))

        text = self.get("/metrics").body.decode()
        self.assertTrue(text.startswith("# HELP ") and text.endswith("\n"))
        manual, seen = (ROOT / "docs" / "http.md").read_text(), []
        for family in text.split("# HELP ")[1:]:
            about, declared, *samples = family.splitlines()
            name, kind = re.fullmatch(r"# TYPE (\w+) (counter|gauge|histogram)", declared).groups()
            self.assertTrue(about.startswith(name + " "))
            self.assertEqual(name.endswith("_total"), kind == "counter")
            self.assertIn(f"`{name}`", manual)
            suffixes = ("_bucket", "_sum", "_count") if kind == "histogram" else ("",)
            for sample in map(SAMPLE.fullmatch, samples):
                self.assertIn(sample[1].removeprefix(name), suffixes)
                seen.append(sample.group(1, 2))
        self.assertEqual(len(seen), len(set(seen)))
        if shutil.which("promtool"):
            subprocess.run(["promtool", "check", "metrics"], input=text.encode(), check=True, timeout=PATIENCE_S)

    def test_the_manuals_clients_work(self):
        self.listen(*self.token_flags())
        shutil.copyfile(DEMO / "state-call.json", self.folder / "state.json")
        reason = self.post(headers=BEARER).json()["reason"]
        clients = [([sys.executable, "-c"], example("python", "urllib"))]
        if shutil.which("curl"):
            clients.append((["sh", "-c"], example("sh", "Bearer")))
        direct = {**os.environ, "no_proxy": "*"}
        for launcher, code in clients:
            command = [*launcher, code.replace("http://127.0.0.1:8080", self.url)]
            printed = subprocess.run(command, cwd=self.folder, env=direct, capture_output=True, check=True, timeout=PATIENCE_S)
            self.assertIn(reason, printed.stdout.decode())
