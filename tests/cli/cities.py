"""Systems and states of any size, for trying the limits."""

import json
import random

DEMAND_HEADER = "zone,type,day,from,to,calls_per_hour\n"
NOW = "2026-03-06T19:30:00"


def scatter(prefix, count):
    """Records at seeded places in a square of some 40 km."""
    draw = random.Random(prefix).uniform
    return [
        {"id": f"{prefix}{i}", "lat": round(draw(45, 45.4), 5), "lon": round(draw(9, 9.5), 5)}
        for i in range(count)
    ]


def city(stations=4, hospitals=2, zones=4, call_types=2):
    return {
        "unit_types": ["ALS"],
        "call_types": [
            {"id": f"T{i}", "weight": 1 + i % 2, "scene_s": 900} for i in range(call_types)
        ],
        "stations": scatter("S", stations),
        "hospitals": scatter("H", hospitals),
        "zones": scatter("Z", zones),
        "travel": {"speed_kmh": 50},
        "demand": "demand.csv",
    }


def even_demand(system, calls_per_hour):
    rate = calls_per_hour / len(system["zones"]) / len(system["call_types"])
    return "".join(
        f"{zone['id']},{kind['id']},*,00:00,24:00,{rate:.3g}\n"
        for kind in system["call_types"]
        for zone in system["zones"]
    )


def write_city(folder, system, demand_rows=""):
    (folder / "demand.csv").write_text(DEMAND_HEADER + demand_rows)
    (folder / "system.json").write_text(json.dumps(system))
    return folder / "system.json"


def state(system, units=3, calls=1, status="to_station"):
    """The event is the first call."""
    stations = system["stations"]
    return {
        "time": NOW,
        "event": {"kind": "call", "call": "C0"},
        "units": [
            {**unit, "type": "ALS", "status": status, "station": stations[i % len(stations)]["id"]}
            for i, unit in enumerate(scatter("U", units))
        ],
        "calls": [{**call, "type": "T0", "received": NOW} for call in scatter("C", calls)],
    }
