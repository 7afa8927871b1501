"""A small synthetic town, random states of it, and a check of orders that shares no code with Sortie."""

import argparse
import json
import random
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
AVAILABLE = ("at_station", "to_station", "free")
BUSY = ("to_scene", "on_scene", "to_hospital", "at_hospital")


def parser(description):
    flags = argparse.ArgumentParser(description=description, epilog="Other flags go to sortie.")
    flags.add_argument("--sortie", default=str(ROOT / "build" / "release" / "sortie"))
    flags.add_argument("--random-seed", type=int, default=1)
    return flags


def process_status(pid, field):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(f"{field}:"))


def place(rng):
    return {"lat": round(rng.uniform(49.95, 50.05), 5), "lon": round(rng.uniform(7.92, 8.08), 5)}


def write_town(folder):
    """Returns the path of the system file, and its content."""
    rng = random.Random(0)
    times = {"scene_s": {"fixed": 600, "exp_mean": 400}, "handover_s": 900}
    system = {
        "unit_types": ["BLS", "ALS"],
        "call_types": [
            {"id": "low", "weight": 1, "max_hold_s": 1800, "transport_probability": 0.6, **times},
            {"id": "mid", "weight": 2, "mismatch_s": {"BLS": 600, "ALS": 0}, "ignores_diversion": True, **times},
            {"id": "high", "weight": 4, "max_hold_s": 0, "mismatch_s": {"ALS": 0}, "hospitals": ["H1"], **times},
        ],
        "stations": [{"id": f"S{i}", **place(rng), "capacity": 2} for i in range(1, 5)],
        "hospitals": [{"id": f"H{i}", **place(rng)} for i in range(1, 3)],
        "hospital_choices": 2,
        "travel": {"speed_kmh": 45, "delay_mean_ratio": 0.1},
        "zones": [{"id": f"Z{i}", **place(rng), "radius_km": 1} for i in range(1, 6)],
        "demand": "demand.csv",
    }
    rows = [f"{zone['id']},{kind['id']},*,00:00,24:00,0.2\n" for zone in system["zones"] for kind in system["call_types"]]
    (folder / "demand.csv").write_text("zone,type,day,from,to,calls_per_hour\n" + "".join(rows))
    (folder / "system.json").write_text(json.dumps(system))
    return folder / "system.json", system


def good_state(rng, number):
    """Its time is `number` minutes after a fixed one, which ties an answer to its state."""
    now = datetime(2026, 1, 5) + timedelta(minutes=number)

    def before(most):
        return (now - timedelta(seconds=rng.randrange(most))).isoformat()

    def job():
        return {"type": rng.choice(["low", "mid", "high"]), **place(rng)}

    berths = rng.sample(["S1", "S2", "S3", "S4"] * 2, 8)
    units = []
    for i in range(rng.randint(1, 10)):
        status = rng.choice(["at_station"] * 4 + [*AVAILABLE, *BUSY, "out_of_service"]) if berths else "free"
        unit = {"id": f"U{number}-{i}", "type": rng.choice(["BLS", "ALS"]), "status": status, **place(rng)}
        if status in ("at_station", "to_station"):
            unit["station"] = berths.pop()
        if status in BUSY:
            unit.update(since=before(900), job=job())
        units.append(unit)
    calls = [{"id": f"C{number}-{i}", **job(), "received": before(2400)} for i in range(rng.choice([0, 1, 1, 1, 2, 3, 6]))]
    events = [{"kind": "review"}] + [{"kind": "call", "call": call["id"]} for call in calls[:1]] * 3
    events += [{"kind": "unit_free", "unit": unit["id"]} for unit in units if unit["status"] == "free"] * 3
    hospitals = [
        {"id": name, "status": rng.choice(["open", "diverting", "closed"]), "handover_s": rng.randrange(60, 4000)}
        for name in rng.sample(["H1", "H2"], rng.choice([0, 0, 1, 2]))
    ]
    return {"time": now.isoformat(), "event": rng.choice(events), "units": units, "calls": calls, "hospitals": hospitals}


def with_bad_record(rng, state):
    """The line of a state with one more unit, which must be left out."""
    fault = rng.choice([{"status": "asleep"}, {"type": "boat"}, {"lat": 0, "lon": 0}, {"lat": "north"}])
    spoilt = {"id": "spoilt", "type": "ALS", "status": "free", **place(rng), **fault}
    return json.dumps({**state, "units": state["units"] + [spoilt]}).encode()


def bad_line(rng, state):
    """One that must get an error."""
    whole = json.dumps(state).encode()
    faults = [{"time": "noon"}, {"units": 7}, {"event": {"kind": "call", "call": "unknown"}}, {"format": "x"}]
    return rng.choice(
        [json.dumps({**state, **fault}).encode() for fault in faults]
        + [b"", b"null", whole[: rng.randrange(len(whole))], whole + whole, b"[" * 1000]
        + [rng.randbytes(rng.randrange(2000)).replace(b"\n", b" ")]
    )


def faults_of(system, state, decision):
    """Every way in which the orders break the rules."""
    kinds = {kind["id"]: kind for kind in system["call_types"]}
    calls = {call["id"]: call for call in state["calls"]}
    units = {unit["id"]: unit for unit in state["units"] if unit["status"] in AVAILABLE}
    room = Counter({station["id"]: station["capacity"] for station in system["stations"]})
    room.subtract(unit["station"] for unit in units.values() if "station" in unit)

    def may_serve(unit, call):
        return unit["type"] in kinds[call["type"]].get("mismatch_s", system["unit_types"])

    faults, sent, served, queued = [], set(), set(), set()
    for order in decision["orders"]:
        unit, call = units.get(order.get("unit")), calls.get(order.get("call"))
        if order["action"] != "station" and (not call or call["id"] in served | queued):
            return [f"an unknown or repeated call in {order}"]
        if order["action"] == "queue":
            queued.add(call["id"])
            continue
        if not unit or unit["id"] in sent:
            return [f"a busy, unknown or repeated unit in {order}"]
        sent.add(unit["id"])
        room[unit.get("station")] += "station" in unit
        if order["action"] == "station":
            room[order["station"]] -= 1
            if room[order["station"]] < 0:
                faults.append(f"no room for {order}")
            continue
        served.add(call["id"])
        if not may_serve(unit, call):
            faults.append(f"the wrong type of unit in {order}")
        kind = kinds[call["type"]]
        allowed = set(kind.get("hospitals", [hospital["id"] for hospital in system["hospitals"]]))
        refusals = {"closed"} if kind.get("ignores_diversion") else {"closed", "diverting"}
        accepting = allowed - {report["id"] for report in state.get("hospitals", []) if report["status"] in refusals}
        if order["hospital"] not in (accepting or allowed):
            faults.append(f"the wrong hospital in {order}")

    if "call" in state["event"] and state["event"]["call"] not in served | queued:
        faults.append("the event's call has no order")
    left = [unit for unit in units.values() if unit["id"] not in sent]
    if any(unit["status"] == "free" for unit in left) and max(room.values()) > 0:
        faults.append("a free unit has no order")
    for call in (call for call in calls.values() if call["id"] not in served):
        waited = datetime.fromisoformat(state["time"]) - datetime.fromisoformat(call["received"])
        is_overdue = waited.total_seconds() >= kinds[call["type"]].get("max_hold_s", float("inf"))
        if is_overdue and any(may_serve(unit, call) for unit in left):
            faults.append(f"{call['id']} is held past its limit")
    return faults
