"""A check of a decision's orders against the documented rules. It shares no code with Sortie."""

import math
from collections import Counter, defaultdict
from datetime import datetime, timedelta

AVAILABLE = ("at_station", "to_station", "free")
EARTH_RADIUS_KM = 6371


class Illegal(Exception):
    pass


def require(holds, fault):
    if not holds:
        raise Illegal(fault)


def kilometres(a, b):
    (lat_a, lon_a), (lat_b, lon_b) = (map(math.radians, (place["lat"], place["lon"])) for place in (a, b))
    haversine = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))


def as_of(now, unit):
    """The unit, back at its station if its break is over."""
    if unit["status"] != "on_break" or datetime.fromisoformat(unit["since"]) + timedelta(seconds=unit["break"]["duration_s"]) > now:
        return unit
    return {**{name: value for name, value in unit.items() if name != "break"}, "status": "at_station"}


class Ledger:
    """The units and the needs, each a (call, type), as the orders so far have left them."""

    def __init__(self, system, state):
        self.system, self.state = system, state
        self.kinds = {kind["id"]: kind for kind in system["call_types"]}
        self.now = datetime.fromisoformat(state["time"])
        self.units = {unit["id"]: as_of(self.now, unit) for unit in state["units"]}
        self.resting = {name for name, unit in self.units.items() if unit["status"] == "on_break"}
        self.began_break = set()
        self.idle = {name for name, unit in self.units.items() if unit["status"] in AVAILABLE}
        self.freed = {name for name in self.idle if self.units[name]["status"] == "free"}
        self.posted = set()
        self.room = Counter({station["id"]: station["capacity"] for station in system["stations"]})
        self.room.subtract(self.units[name].get("station") for name in self.idle | self.resting)

        self.unordered, self.queued, self.has_plan = Counter(), Counter(), {}
        self.received, self.attended, self.reassigned = {}, defaultdict(set), set()
        for call in state["calls"]:
            plan = call.get("needs", self.kinds[call["type"]].get("needs"))
            self.has_plan[call["id"]] = plan is not None
            self.unordered.update((call["id"], need) for need in plan or [call["type"]])
            self.note_history(call["id"], call)
        for name, unit in self.units.items():
            if "call" in unit.get("job", {}):
                self.note_history(unit["job"]["call"], unit["job"])
                self.attended[unit["job"]["call"]].add(name)
        self.owed = Counter({need: count for need, count in self.unordered.items() if need[0] == state["event"].get("call")})

    def note_history(self, call, record):
        self.attended[call].update(record.get("attended_by", []))
        if "received" in record:
            self.received[call] = datetime.fromisoformat(record["received"])
        if record.get("reassigned"):
            self.reassigned.add(call)

    def may_serve(self, unit, call, kind):
        allowed = self.kinds[kind].get("mismatch_s", self.system["unit_types"])
        return self.units[unit]["type"] in allowed and unit not in self.attended[call]

    def is_on_shift(self, name):
        end = self.units[name].get("shift_end")
        return end is None or self.now < datetime.fromisoformat(end)

    def begin_break(self, order):
        name = order["unit"]
        require(set(order) == {"action", "unit"}, "a break with a call or a place")
        require(name in self.idle and self.units[name]["status"] == "at_station", "a break for a unit that is not idle at a station")
        owed = self.units[name].get("break")
        require(owed and self.now >= datetime.fromisoformat(owed["from"]), "a break that is not due")
        self.idle.remove(name)
        self.began_break.add(name)
        most = self.system.get("crews", {}).get("max_on_break", math.inf)
        require(len(self.resting | self.began_break) <= most, "too many crews on a break")

    def enter(self, order):
        if order["action"] == "break":
            return self.begin_break(order)
        if order["action"] == "station":
            self.take_unit(order["unit"])
            self.posted.add(order["unit"])
            self.room[order["station"]] -= 1
            return require(self.room[order["station"]] >= 0, "no room")
        call = order["call"]
        if "replaces" in order:
            require("from_call" not in order, "both a swap and a diversion")
            job = self.recall(order["replaces"], call)
            kind = self.take_need(order, job["type"])
            self.check_gain(order, job)
        else:
            kind = self.take_need(order)
        if order["action"] == "queue":
            self.queued[call, kind] += 1
            return require(set(order) <= {"action", "call", "need"}, "a hold with a unit")
        if "from_call" in order:
            left = self.recall(order["unit"], order["from_call"])
            require(self.kinds[kind]["weight"] > self.kinds[left["type"]]["weight"], "a diversion to no heavier call")
        if order["unit"] in self.resting and self.kinds[kind].get("interrupts_break"):
            self.resting.remove(order["unit"])
            self.idle.add(order["unit"])
        self.take_unit(order["unit"])
        require(self.is_on_shift(order["unit"]), "a call for a crew whose shift is over")
        require(self.may_serve(order["unit"], call, kind), "a unit of the wrong type, or one that has been to the call")
        self.attended[call].add(order["unit"])
        require(order.get("hospital") in self.hospitals_for(self.kinds[kind]), "the wrong hospital")

    def take_unit(self, name):
        require(name in self.idle, "a busy, unknown or repeated unit")
        self.idle.remove(name)
        self.freed.discard(name)
        self.room[self.units[name].get("station")] += 1

    def take_need(self, order, kind=None):
        call = order["call"]
        # A job does not say whether its call has a plan.
        require(self.has_plan.get(call, "need" in order) == ("need" in order), "a need that is not wanted, or none that is")
        open_kinds = [need for (name, need), count in self.unordered.items() if name == call and count > 0]
        named = order.get("need", kind or next(iter(open_kinds), None))
        require(named in open_kinds and kind in (None, named), "an unknown or repeated call or need")
        self.unordered[call, named] -= 1
        self.owed -= Counter([(call, named)])
        return named

    def recall(self, name, call):
        unit = self.units.get(name, {})
        job = unit.get("job", {})
        require("diversion" in self.system, "a recall that the system does not allow")
        require(unit.get("status") == "to_scene" and job.get("call") == call, "a recall of a unit not on its way to that call")
        require("received" in job, "a recall from a call of unknown age")
        require(call not in self.reassigned, "a call that loses a second unit")
        self.reassigned.add(call)
        self.idle.add(name)
        self.freed.add(name)
        self.attended[call].discard(name)
        self.unordered[call, job["type"]] += 1
        self.owed[call, job["type"]] += 1
        return job

    def place_of(self, name):
        """A crew that is listed as on its break is at its station, whatever position it gives."""
        unit = next(unit for unit in self.state["units"] if unit["id"] == name)
        return next(one for one in self.system["stations"] if one["id"] == unit["station"]) if unit["status"] == "on_break" else unit

    def check_gain(self, order, job):
        require(order["unit"] in self.idle, "a swap for a busy or unknown unit")
        travel = self.system["travel"]
        nearer = kilometres(self.units[order["replaces"]], job) - kilometres(self.place_of(order["unit"]), job)
        gain = 3600 * nearer / travel["speed_kmh"] * (1 + travel["delay_mean_ratio"])
        require(gain >= self.system["diversion"]["min_gain_s"] - 1, f"a swap that gains only {gain:.0f} s")

    def hospitals_for(self, kind):
        if kind.get("transport_probability") == 0:
            return {None}
        allowed = set(kind.get("hospitals", [hospital["id"] for hospital in self.system["hospitals"]]))
        refusals = {"closed"} if kind.get("ignores_diversion") else {"closed", "diverting"}
        return allowed - {report["id"] for report in self.state.get("hospitals", []) if report["status"] in refusals} or allowed

    def omissions(self):
        yield from (f"{call} has no order for its need {kind}" for call, kind in self.owed)
        if any(self.room[station["id"]] > 0 for station in self.system["stations"]):
            yield from (f"the free unit {name} has no order" for name in sorted(self.freed))
        spare = [name for name in self.idle | self.posted | self.began_break if self.is_on_shift(name)]
        for call, kind in self.unordered + self.queued:
            is_overdue = (self.now - self.received[call]).total_seconds() >= self.kinds[kind].get("max_hold_s", math.inf)
            if is_overdue and any(self.may_serve(unit, call, kind) for unit in spare):
                yield f"{call} is held past its limit"


def faults_of(system, state, decision):
    """The first order that breaks the rules, or else all that the orders leave undone."""
    ledger = Ledger(system, state)
    for order in decision["orders"]:
        try:
            ledger.enter(order)
        except Illegal as fault:
            return [f"{fault} in {order}"]
    return list(ledger.omissions())
