"""The systems that policies are tuned and measured on, and the features that can be turned on in them."""

import json
import os
from pathlib import Path

import cities

TUNING_SEED = 777
REPORTING_SEED = 2026
PUBLIC = ["edmonton", "rio"]
NAMES = [*PUBLIC, *cities.CITIES, "tenfold"]
# The speeds of the model that Edmonton's map comes from.
ROAD_KMH = {"motorway": 102, "trunk": 68, "primary": 49, **dict.fromkeys(["secondary", "tertiary", "unclassified", "residential"], 45)}


def allow_diversion(system):
    system.setdefault("diversion", {})


def state_guards(system):
    """Makes the default policy's limits on posting bind the rules too."""
    system["posting"] = {"max_drive_s": 1800, "max_move_up_s": 900, "rest_s": 900, **system.get("posting", {})}


def add_crews(system):
    """Every unit works 12-hour shifts from 6, 7 or 8 o'clock, with a 30-minute break in hours 4 to 8."""

    def shift_from(start):
        def clock(hours_in):
            return f"{(start + hours_in) % 24:02}:00"

        return {"from": clock(0), "to": clock(12), "break": {"from": clock(4), "until": clock(8), "duration_s": 1800}}

    for place, unit in enumerate(system["fleet"]):
        unit["shifts"] = [shift_from(6 + place % 3), shift_from(18 + place % 3)]


def price_lateness(system, times=2):
    """For the urgent types, at so many times their weighted target."""
    weights = [kind.get("weight", 1) for kind in system["call_types"]]
    for kind, weight in zip(system["call_types"], weights):
        if "target_s" in kind and kind.get("urgent", weight > min(weights) or weight == max(weights)):
            kind["late_cost_s"] = times * weight * kind["target_s"]


def add_first_responders(system):
    """The last of the heaviest types also needs a car, and every fourth unit's station gets one."""
    for kind in system["call_types"]:
        kind.setdefault("mismatch_s", dict.fromkeys(system["unit_types"], 0))
    heaviest = max(reversed(system["call_types"]), key=lambda kind: kind.get("weight", 1))
    heaviest["needs"] = ["first_aid", heaviest["id"]]
    first_aid = {"id": "first_aid", "weight": heaviest.get("weight", 1), "target_s": 480, "mismatch_s": {"Car": 0}}
    system["call_types"].append({**first_aid, "transport_probability": 0, "scene_s": 600})
    system["unit_types"].append("Car")
    system["fleet"] += [{**unit, "id": unit["id"] + "-car", "type": "Car"} for unit in system["fleet"][::4]]


def keep_fleet(system, size):
    """As `--fleet` does."""
    system["fleet"] = system["fleet"][:size]
    homes = {unit["home"] for unit in system["fleet"]}
    system["stations"] = [one for place, one in enumerate(system["stations"]) if place < size or one["id"] in homes]


def use_streets(system, path):
    system["travel"] = {**system["travel"], "map": str(path.resolve()), "road_kmh": ROAD_KMH}


FEATURES = {
    "diversion": allow_diversion, "guards": state_guards, "plans": add_first_responders, "crews": add_crews,
    "lateness": price_lateness,
}


def path_of(name, folder):
    """Synthetic cities are written into the folder."""
    if name in PUBLIC:
        if "SORTIE_DATA" not in os.environ:
            raise SystemExit(f"{name} is read from the folder that SORTIE_DATA names. Set it.")
        return Path(os.environ["SORTIE_DATA"], "cases", name, "system.json")
    if name in NAMES:
        city = cities.tenfold(path_of("rio", folder)) if name == "tenfold" else cities.make_city(name, cities.CITIES[name], 1)
        cities.write(folder / name, *city)
        return folder / name / "system.json"
    if not Path(name).is_file():
        raise SystemExit(f"{name} is neither a system file nor one of {', '.join(NAMES)}.")
    return Path(name)


def load(name, folder=None, features=()):
    """A system by name or path, which can then be saved anywhere."""
    path = path_of(str(name), folder).resolve()
    system = json.loads(path.read_text())
    for holder, field in [(system, "demand"), (system.get("travel", {}), "matrix"), (system.get("travel", {}), "map"), (system.get("crews", {}), "roster")]:
        if isinstance(holder.get(field), str):
            holder[field] = str(path.parent / holder[field])
    for feature in features:
        FEATURES[feature](system)
    return system


def save(system, path):
    path.write_text(json.dumps(system))
    return path
