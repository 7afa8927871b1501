"""Travel matrices as other routers give them, and other inputs that were once misread."""

import json
import os
import subprocess

from program import ROOT, SORTIE, STATES, SYSTEM, ProgramTest

TOWN = {"unit_types": ["A"], "call_types": [{"id": "c", "scene_s": 900, "transport_probability": 0}],
        "stations": [{"id": "Quay", "lat": 37.78, "lon": -122.4}], "zones": [{"id": "Z", "lat": 37.72, "lon": -122.48}],
        "demand": "demand.csv", "travel": {"speed_kmh": 40, "matrix": "matrix"}}
TIMES = [[0, 1121.7], [900, 0]]


class RouterReplyTest(ProgramTest):
    def check(self, matrix, code=0):
        folder = self.scratch_folder()
        (folder / "system.json").write_text(json.dumps(TOWN))
        (folder / "demand.csv").write_text("zone,type,day,from,to,calls_per_hour\nZ,c,*,00:00,24:00,1\n")
        (folder / "matrix").write_text(matrix if isinstance(matrix, str) else json.dumps(matrix))
        return self.answer("check", "--system", folder / "system.json", code=code)

    def test_each_gives_the_same_times(self):
        expected = self.check({"durations": TIMES})
        for matrix in ({"distances": [[0, 9], [9, 0]], "times": TIMES},
                       {"sources_to_targets": {"distances": [[0, 9], [9, 0]], "durations": TIMES}},
                       {"sources_to_targets": [[{"distance": 9, "time": time, "to_index": 1} for time in row] for row in TIMES]},
                       {"code": "Ok", "durations": [[-0.3, 1121.7], [900, 0]]},
                       'from,Z,Quay\nZ,0,"1,121.7"\nQuay,900,0', "from;Z;Quay\nZ;0;1.121,7\nQuay;900;0",
                       "from;Z;Quay\nZ;0;1 121,7\nQuay;900;0"):
            self.assertEqual(self.check(matrix), expected, matrix)
        arcgis = self.check("OriginID,OriginName,DestinationName,Total_Time\n1,Z,Quay,18.695\n2,Quay,Z,15")
        self.assertEqual(arcgis["system"], expected["system"])
        self.assertIn("is read as minutes", json.dumps(arcgis["warnings"]))

    def test_faults_are_named(self):
        long = "Request parameters exceed the server configuration limits. Only 2500 routes are allowed"
        for matrix, cause in [({"error": {"code": 6004, "message": long}}, long),
                              ({"error_code": 154, "error": "Path too long"}, "Path too long"),
                              ({"message": "Wrong key", "hints": [{}]}, "Wrong key"),
                              ({"durations": [[0, 5], [-1, 0]]}, 'from "Quay" to "Z": found -1')]:
            self.assertIn(cause, self.check(matrix, code=2)["error"]["message"])


class OtherInputTest(ProgramTest):
    def test_a_repeated_side_or_range_is_refused(self):
        program = self.scratch_folder() / "a.mps"
        for section, cause in (("RHS", "a right-hand side"), ("RANGES", "a range")):
            program.write_text(f"NAME T\nROWS\n N C\n L R\nCOLUMNS\n X C -1 R 1\n{section}\n B R 4\n B R 9\nENDATA\n")
            self.assertIn(f'line 9: row "R" already has {cause}', self.answer("lp", program, code=2)["error"]["message"])

    def test_a_reader_that_has_gone_is_a_fault_and_no_signal(self):
        reading, writing = os.pipe()
        os.close(reading)
        result = subprocess.run([SORTIE, "decide", STATES[0], "--system", SYSTEM, "--policy", "closest"],
                                stdout=writing, stderr=subprocess.PIPE, cwd=ROOT, timeout=100)
        os.close(writing)
        self.assertEqual(result.returncode, 1, result.stderr)
