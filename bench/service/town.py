"""A small synthetic town, and random states of it."""

import argparse
import json
import random
from datetime import datetime, timedelta
from pathlib import Path

from legality import AVAILABLE

ROOT = Path(__file__).resolve().parents[2]
BUSY = ("to_scene", "on_scene", "to_hospital", "at_hospital")
STATIONS = ["S1", "S2", "S3", "S4"]
PLANS = {"arrest": ["aid", "high"], "crash": ["aid", "mid", "mid", "low"]}
SERVED_BY = {"BLS": ["low", "mid", "aid"], "ALS": ["low", "mid", "high", "aid"], "ENGINE": ["aid"]}


def parser(description):
    flags = argparse.ArgumentParser(description=description, epilog="Other flags go to sortie.")
    flags.add_argument("--sortie", default=str(ROOT / "build" / "release" / "sortie"))
    flags.add_argument("--random-seed", type=int, default=1)
    return flags


def process_status(pid, field):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(f"{field}:"))


def has_grown(memory_kb):
    """Whether the second half of these samples passes the first, by more than threads keep spare."""
    half = len(memory_kb) // 2
    return max(memory_kb[half:]) > max(memory_kb[:half]) + 2048


def place(rng):
    return {"lat": round(rng.uniform(49.95, 50.05), 5), "lon": round(rng.uniform(7.92, 8.08), 5)}


def write_town(folder):
    """Returns the path of the system file, and its content."""
    rng = random.Random(0)
    times = {"scene_s": {"fixed": 600, "exp_mean": 400}, "handover_s": 900}
    system = {
        "unit_types": list(SERVED_BY),
        "call_types": [
            {"id": "low", "weight": 1, "max_hold_s": 1800, "mismatch_s": {"BLS": 0, "ALS": 0}, "transport_probability": 0.6, **times},
            {"id": "mid", "weight": 2, "mismatch_s": {"BLS": 600, "ALS": 0}, "ignores_diversion": True, **times},
            {"id": "high", "weight": 4, "max_hold_s": 0, "mismatch_s": {"ALS": 0}, "hospitals": ["H1"], "interrupts_break": True, **times},
            {"id": "aid", "weight": 3, "mismatch_s": {"ENGINE": 0, "BLS": 300, "ALS": 600}, "transport_probability": 0, **times},
            *({"id": name, "needs": needs} for name, needs in PLANS.items()),
        ],
        "diversion": {"min_gain_s": 90},
        "crews": {"max_on_break": 2},
        "stations": [{"id": name, **place(rng), "capacity": 2} for name in STATIONS],
        "hospitals": [{"id": f"H{i}", **place(rng)} for i in range(1, 3)],
        "hospital_choices": 2,
        "travel": {"speed_kmh": 45, "delay_mean_ratio": 0.1},
        "zones": [{"id": f"Z{i}", **place(rng), "radius_km": 1} for i in range(1, 6)],
        "demand": "demand.csv",
    }
    rates = {"low": 0.2, "mid": 0.15, "high": 0.1, "arrest": 0.05, "crash": 0.02}
    rows = [f"{zone['id']},{kind},*,00:00,24:00,{rate}\n" for zone in system["zones"] for kind, rate in rates.items()]
    (folder / "demand.csv").write_text("zone,type,day,from,to,calls_per_hour\n" + "".join(rows))
    (folder / "system.json").write_text(json.dumps(system))
    return folder / "system.json", system


def keep(case, system_path, system, line):
    """Saves what `sortie decide` needs to answer the line again."""
    case.mkdir(parents=True, exist_ok=True)
    (case / "system.json").write_text(json.dumps(system))
    (case / "demand.csv").write_bytes(system_path.with_name("demand.csv").read_bytes())
    (case / "state.json").write_bytes(line)


def add_crews(rng, now, units):
    """Gives most units hours, some of them past, and turns a few into crews that rest or are to come."""

    def minutes_on(least, most):
        return (now + timedelta(minutes=rng.randint(least, most))).isoformat()

    for unit in units:
        unit["home"] = rng.choice(STATIONS)
        if rng.random() < 0.7:
            unit.update(shift_end=minutes_on(*rng.choice([(-30, 30), (0, 90), (60, 600)])), relieved=rng.random() < 0.5)
        if rng.random() < 0.6:
            window = sorted(minutes_on(-180, 180) for _ in range(2))
            unit["break"] = {"from": window[0], "until": window[1], "duration_s": rng.choice([600, 1800, 2700])}
        if unit["status"] == "at_station" and "break" in unit and rng.random() < 0.3:
            unit.update(status="on_break", since=minutes_on(-35, 0))
        if unit["status"] == "out_of_service":
            unit.update(status="off_duty", shift_start=minutes_on(-10, 120), shift_end=minutes_on(480, 720))


def good_state(rng, number):
    """Its time is `number` minutes after a fixed one, which ties an answer to its state."""
    now = datetime(2026, 1, 5) + timedelta(minutes=number)

    def before(most):
        return (now - timedelta(seconds=rng.randrange(most))).isoformat()

    def new_call(name):
        call = {"id": name, "type": rng.choice(["low", "mid", "high"] * 2 + [*PLANS]), **place(rng), "received": before(2400)}
        return {**call, "reassigned": True} if rng.random() < 0.1 else call

    def job(unit):
        """It may fill a need of a waiting call or of one that has all its units, or name no call."""
        call = rng.choice(calls + attended + [new_call(f"J{unit['id']}")] * 3)
        needs = call.get("needs", PLANS.get(call["type"], [call["type"]]))
        own = [need for need in needs if need in SERVED_BY[unit["type"]]]
        if not own or (call in calls and len(needs) == 1):
            return {"type": rng.choice(["low", "mid", "high"]), **place(rng)}
        need = rng.choice(own)
        call["needs"] = list(needs)
        call["needs"].remove(need)
        if call not in calls + attended:
            attended.append(call)
        fields = ["lat", "lon"] + [name for name in ("received", "reassigned") if name in call and rng.random() < 0.9]
        return {"type": need, "call": call["id"], **{name: call[name] for name in fields}}

    calls = [new_call(f"C{number}-{i}") for i in range(rng.choice([0, 1, 1, 1, 2, 3, 6]))]
    attended = []
    berths = rng.sample(STATIONS * 2, 8)
    units = []
    for i in range(rng.randint(1, 10)):
        status = rng.choice(["at_station"] * 4 + ["to_scene"] * 3 + [*AVAILABLE, *BUSY, "out_of_service"]) if berths else "free"
        unit = {"id": f"U{number}-{i}", "type": rng.choice(["BLS", "ALS"] * 2 + ["ENGINE"]), "status": status, **place(rng)}
        if status in ("at_station", "to_station"):
            unit["station"] = berths.pop()
        if status in BUSY:
            unit.update(since=before(900), job=job(unit))
        units.append(unit)
    if rng.random() < 0.6:
        add_crews(rng, now, units)
    for call in calls:
        if call["type"] in PLANS and rng.random() < 0.2:
            call["attended_by"] = [unit["id"] for unit in units if unit["status"] in AVAILABLE][:1]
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
