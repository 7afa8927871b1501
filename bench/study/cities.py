#!/usr/bin/env python3
"""Writes synthetic cities for checking the policies away from the cases they were built on.

Each goes into a folder of its own below OUT: `dense` (small, slow and busy), `quiet` (a wide region
with a few towns) and `mixed` (three unit types, hold limits and hospital choice). With --tenfold,
it writes instead ten copies of a system side by side, as one city.
"""

import argparse
import csv
import json
import math
import random
from pathlib import Path

KM_PER_DEGREE = 6371 * math.pi / 180
DAILY = [("00:00", "07:00", 0.55), ("07:00", "19:00", 1.25), ("19:00", "24:00", 1.03)]


def call_type(name, weight, target, transported, scene, handover, **fields):
    """The times are each a fixed part and the mean of an exponential one."""
    return {
        "id": name,
        "weight": weight,
        "target_s": target,
        "transport_probability": transported,
        "scene_s": {"fixed": scene[0], "exp_mean": scene[1]},
        "handover_s": {"fixed": handover[0], "exp_mean": handover[1]},
        **fields,
    }


# Each call type comes with its share of the calls.
CITIES = {
    "dense": {
        "size_km": 12, "cell_km": 1, "centres": 3, "spread_km": 2.2, "background": 0.15,
        "calls_per_hour": 14, "stations": 18, "hospitals": 6, "hospital_choices": 1,
        "speed_kmh": 22, "delay": 0.5, "crews": ["ALS", "BLS"] * 13,
        "types": [
            (0.45, call_type("urgent", 4, 600, 0.75, (500, 500), (900, 900),
                             mismatch_s={"ALS": 0, "BLS": 2400})),
            (0.55, call_type("routine", 1, 1200, 0.6, (500, 400), (900, 700))),
        ],
    },
    "quiet": {
        "size_km": 70, "cell_km": 5, "centres": 5, "spread_km": 4, "background": 0.015,
        "calls_per_hour": 1.6, "stations": 12, "hospitals": 3, "hospital_choices": 1,
        "speed_kmh": 70, "delay": 0.25, "crews": ["ALS"] * 9,
        "types": [
            (0.4, call_type("urgent", 4, 720, 0.8, (600, 500), (700, 600))),
            (0.6, call_type("routine", 1, 1500, 0.65, (600, 400), (700, 600))),
        ],
    },
    "mixed": {
        "size_km": 30, "cell_km": 2.5, "centres": 4, "spread_km": 3.5, "background": 0.05,
        "calls_per_hour": 7, "stations": 16, "hospitals": 5, "hospital_choices": 2,
        "speed_kmh": 45, "delay": 0.4, "crews": ["ALS", "BLS", "ALS", "BLS", "ICU"] * 3,
        "types": [
            (0.12, call_type("critical", 8, 480, 0.9, (700, 400), (900, 600), max_hold_s=0,
                             mismatch_s={"ICU": 0, "ALS": 900})),
            (0.38, call_type("urgent", 3, 720, 0.75, (500, 500), (800, 600), max_hold_s=600,
                             mismatch_s={"ICU": 0, "ALS": 0, "BLS": 1800})),
            (0.5, call_type("routine", 1, 1800, 0.5, (400, 500), (800, 500))),
        ],
    },
}


def place(name, point, **fields):
    lon = -40 + point[0] / (KM_PER_DEGREE * math.cos(math.radians(30)))
    return {"id": name, "lat": round(30 + point[1] / KM_PER_DEGREE, 5), "lon": round(lon, 5), **fields}


def draw_sites(zones, count, jitter, rng):
    """Favours zones with much demand that are far from the sites so far, but not always the best."""
    sites = []
    for _ in range(count):
        weights = [
            (share * min((math.dist(zone, site) for site in sites), default=1) ** 2) ** 3
            for zone, share in zones.items()
        ]
        x, y = rng.choices(list(zones), weights)[0]
        sites.append((x + rng.uniform(-jitter, jitter), y + rng.uniform(-jitter, jitter)))
    return sites


def make_city(name, plan, seed):
    rng = random.Random(f"{name} {seed}")
    size, cell = plan["size_km"], plan["cell_km"]
    centres = [
        ((rng.uniform(0.15, 0.85) * size, rng.uniform(0.15, 0.85) * size), 1 / (rank + 1))
        for rank in range(plan["centres"])
    ]
    steps = [(i + 0.5) * cell for i in range(round(size / cell))]
    zones = {
        (x, y): plan["background"] + sum(
            peak * math.exp(-math.dist((x, y), centre) ** 2 / (2 * plan["spread_km"] ** 2))
            for centre, peak in centres
        )
        for x in steps
        for y in steps
    }
    stations = draw_sites(zones, plan["stations"], cell / 3, rng)
    hospitals = draw_sites(zones, plan["hospitals"], cell / 3, rng)
    system = {
        "format": "sortie-system/1",
        "name": f"{name} (synthetic)",
        "unit_types": sorted(set(plan["crews"])),
        "call_types": [kind for _, kind in plan["types"]],
        "stations": [place(f"S{i + 1}", p, capacity=3) for i, p in enumerate(stations)],
        "hospitals": [place(f"H{i + 1}", p) for i, p in enumerate(hospitals)],
        "hospital_choices": plan["hospital_choices"],
        "fleet": [
            {"id": f"U{i + 1}", "type": crew, "home": f"S{i % len(stations) + 1}"}
            for i, crew in enumerate(plan["crews"])
        ],
        "travel": {"speed_kmh": plan["speed_kmh"], "delay_mean_ratio": plan["delay"]},
        "zones": [place(f"Z{i + 1}", p, radius_km=0.56 * cell) for i, p in enumerate(zones)],
    }
    scale = plan["calls_per_hour"] / sum(zones.values())
    demand = [
        [f"Z{i + 1}", kind["id"], "*", start, end, f"{scale * density * share * rate:.4g}"]
        for start, end, rate in DAILY
        for i, density in enumerate(zones.values())
        for share, kind in plan["types"]
    ]
    return system, demand


def tenfold(path):
    """Two columns of five copies, which touch, so that units do cross from one to the next."""
    system = json.loads(path.read_text())
    with open(path.parent / system["demand"], newline="") as file:
        rows = list(csv.reader(file))[1:]
    extent = {
        axis: max(z[axis] for z in system["zones"]) - min(z[axis] for z in system["zones"])
        for axis in ("lat", "lon")
    }

    def copy_of(item, k):
        item = {**item, **{key: f"{item[key]}-{k}" for key in ("id", "home") if key in item}}
        if "lat" in item:
            item["lat"] += k // 2 * extent["lat"]
            item["lon"] += k % 2 * extent["lon"]
        return item

    for key in ("stations", "hospitals", "zones", "fleet"):
        system[key] = [copy_of(item, k) for k in range(10) for item in system[key]]
    system["name"] += " ×10"
    return system, [[f"{zone}-{k}", *rest] for zone, *rest in rows for k in range(10)]


def write(folder, system, demand):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "system.json").write_text(json.dumps({**system, "demand": "demand.csv"}, indent=1))
    with open(folder / "demand.csv", "w", newline="") as file:
        csv.writer(file).writerows([["zone", "type", "day", "from", "to", "calls_per_hour"], *demand])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="OUT")
    parser.add_argument("--seed", type=int, default=1, help="another seed gives other maps")
    parser.add_argument("--tenfold", type=Path, metavar="SYSTEM")
    arguments = parser.parse_args()
    if arguments.tenfold:
        write(arguments.out / "tenfold", *tenfold(arguments.tenfold))
        return
    for name, plan in CITIES.items():
        write(arguments.out / name, *make_city(name, plan, arguments.seed))


if __name__ == "__main__":
    main()
