"""A town with a roster, in the time zone of Berlin. Its stations are 10 km, or 10 minutes, apart."""

import json

from program import ProgramTest

DAY = {"from": "07:00", "to": "19:00", "break": {"from": "11:00", "until": "14:00", "duration_s": 1800}}
NIGHT = {"from": "19:00", "to": "07:00", "break": {"from": "23:00", "until": "03:00", "duration_s": 1800}}
TIMES = {"scene_s": {"fixed": 900, "exp_mean": 900}, "transport_probability": 0}
CREW_TOWN = {
    "name": "Shifts",
    "unit_types": ["van"],
    "call_types": [{"id": "fall", **TIMES}, {"id": "cardiac", "weight": 8, "interrupts_break": True, **TIMES}],
    "crews": {"overtime_cost_per_s": 0.5, "late_break_cost_per_s": 1, "max_on_break": 2},
    "stations": [{"id": "South", "lat": 45, "lon": 10}, {"id": "North", "lat": 45.08993, "lon": 10}],
    "fleet": [
        {"id": "V1", "type": "van", "home": "South"},
        {"id": "V2", "type": "van", "home": "North", "shifts": [DAY, NIGHT]},
        {"id": "V3", "type": "van", "home": "South", "shifts": [{**DAY, "days": ["mon", "tue", "wed", "thu", "fri"]}]},
        {"id": "V4", "type": "van", "home": "North", "shifts": [NIGHT]},
    ],
    "zones": [{"id": "Centre", "lat": 45.045, "lon": 10, "radius_km": 6}],
    "demand": "demand.csv",
    "travel": {"speed_kmh": 60},
    "timezone": "Europe/Berlin",
}
CREW_DEMAND = "zone,type,day,from,to,calls_per_hour\nCentre,fall,*,00:00,24:00,1\nCentre,cardiac,*,00:00,24:00,1\n"


class CrewTownTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.use_system()
        self.write("demand.csv", CREW_DEMAND)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def use_system(self, **changes):
        self.flags = ["--system", self.write("system.json", json.dumps({**CREW_TOWN, **changes})), "--policy", "practice"]
