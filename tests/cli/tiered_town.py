"""A town with diversion and a response plan, on a line from south to north. 0.01° is 67 s of driving."""

import json

from program import ProgramTest

TIMES = {"scene_s": 600, "handover_s": 900}
AMBULANCE = {"mismatch_s": {"ALS": 0}}
TOWN = {
    "name": "Tiers",
    "unit_types": ["ALS", "Engine"],
    "call_types": [
        {"id": "arrest", "needs": ["aid", "cardiac"]},
        {"id": "fall", "weight": 1, "target_s": 1200, **AMBULANCE, **TIMES},
        {"id": "cardiac", "weight": 8, "target_s": 480, **AMBULANCE, **TIMES},
        {"id": "aid", "weight": 8, "target_s": 240, "mismatch_s": {"Engine": 0}, "transport_probability": 0, "scene_s": 120},
    ],
    "diversion": {"min_gain_s": 60},
    "stations": [{"id": "South", "lat": 45, "lon": 10}, {"id": "North", "lat": 45.2, "lon": 10}],
    "hospitals": [
        {"id": "General", "lat": 45.05, "lon": 10.05, "queue": {"extra_s": 600, "divert_at": 2}},
        {"id": "County", "lat": 45.2, "lon": 10.05},
    ],
    "fleet": [{"id": f"M{number}", "type": "ALS", "home": ["South", "North"][number % 2]} for number in range(1, 7)]
    + [{"id": "E1", "type": "Engine", "home": "South"}, {"id": "E2", "type": "Engine", "home": "North"}],
    "zones": [{"id": "Centre", "lat": 45.1, "lon": 10, "radius_km": 12}],
    "demand": "demand.csv",
    "travel": {"speed_kmh": 60, "turnout_s": 60},
}
DEMAND = "zone,type,day,from,to,calls_per_hour\nCentre,fall,*,00:00,24:00,2\nCentre,arrest,*,00:00,24:00,1.5\n"
NOW, EARLIER = "2026-01-05T08:00:00", "2026-01-05T07:57:00"


def on_its_way(**job):
    """M1, half way to a fall in the north."""
    job = {"type": "fall", "lat": 45.2, "lon": 10, "call": "C0", "received": EARLIER, **job}
    return {"id": "M1", "status": "to_scene", "lat": 45.1, "lon": 10, "since": EARLIER, "job": job}


def arrest_state(job=None, **call):
    """An arrest comes in beside M1. The other units are far to the south."""
    return {
        "time": NOW,
        "event": {"kind": "call", "call": "C1"},
        "units": [on_its_way(**job or {})] + [{"id": name, "status": "at_station", "station": "South"} for name in ("M2", "E1")],
        "calls": [{"id": "C1", "type": "arrest", "lat": 45.11, "lon": 10, **call}],
    }


def swap_state():
    """M2 clears beside the fall that M1 is going to."""
    freed = {"id": "M2", "status": "free", "lat": 45.19, "lon": 10}
    return {"time": NOW, "event": {"kind": "unit_free", "unit": "M2"}, "units": [on_its_way(), freed]}


class TieredTownTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.system = self.write_system()
        self.write("demand.csv", DEMAND)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def write_system(self, **changes):
        return self.write("system.json", json.dumps({**TOWN, **changes}))
