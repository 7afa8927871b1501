"""A city whose figures are known, and a little simulator that writes its call log.

It shares nothing with Sortie's own, and draws most times from gamma distributions, which Sortie
does not have. Places are kilometres east and north of 35 N, 45 W, and times are seconds.
"""

import heapq
import math
import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Callable

MONDAY = datetime(2026, 2, 9)
STATUSES = ["Dispatched", "En Route", "On Scene", "Left Scene", "At Hospital", "Clear"]


def degrees(place):
    return round(35 + place[1] / 111.2, 4), round(-45 + place[0] / 91.1, 4)


@dataclass
class Priority:
    share: float
    kmh: float  # The mean, outside the rush hours.
    dispatch: float
    scene: float
    transported: float


@dataclass
class City:
    stations: dict = field(default_factory=lambda: {
        "S1": (0, 0), "S2": (6, 4.5), "S3": (-6, -3.5), "S4": (-4, 6), "S5": (2, -2.5), "S6": (9, -4)})
    homes: dict = field(default_factory=lambda: {
        "M1": "S1", "M2": "S1", "M3": "S2", "M4": "S3", "M5": "S3", "M6": "S4", "M7": "S5"})
    hospitals: dict = field(default_factory=lambda: {"General": (0.5, 1), "Westside": (-5, -2)})
    # Each district's middle, its spread and its share of the calls.
    districts: tuple = (((0, 0), 1.8, 5), ((6.4, 5), 1.5, 2), ((-6.8, -3.9), 1.8, 2), ((-4.6, 6.7), 1.2, 1))
    priorities: dict = field(default_factory=lambda: {
        1: Priority(0.35, 44, 70, 1080, 0.85), 2: Priority(0.65, 33, 130, 840, 0.6)})
    calls_per_hour: float = 2.5
    turnout: float = 75
    handover: float = 1260
    spread: float = 0.2  # Of a drive, over its mean.
    rush_speed: float = 0.75  # From 07:00 to 09:00 and from 16:00 to 18:00.
    distance: Callable = math.dist

    def traffic(self, time):
        return self.rush_speed if time // 3600 % 24 in (7, 8, 16, 17) else 1


@dataclass
class Call:
    received: float
    place: tuple
    priority: int
    unit: str = ""
    hospital: str = ""
    times: dict = field(default_factory=dict)


@dataclass
class Ambulance:
    id: str
    home: tuple
    place: tuple  # Where it last came free.
    free: float = -1
    back: float = 0  # When it is home again.

    def position(self, now):
        done = min(1, (now - self.free) / max(self.back - self.free, 1))
        return tuple(a + (b - a) * done for a, b in zip(self.place, self.home))


class ControlRoom:
    """Sends the unit that would be there soonest, even if it is driving back. The urgent go first."""

    def __init__(self, city, seed):
        self.city, self.rng = city, random.Random(seed)
        self.units = [Ambulance(name, city.stations[home], city.stations[home]) for name, home in city.homes.items()]

    def gamma(self, mean, spread):
        return self.rng.gammavariate(spread ** -2, mean * spread ** 2)

    def drive(self, start, end, kmh, now):
        return 3600 * self.city.distance(start, end) / kmh / self.city.traffic(now)

    def arrivals(self, days):
        """A Poisson process that is busiest at 15:00, drawn by thinning."""
        city, rng, time = self.city, self.rng, 0
        while (time := time + rng.expovariate(1.5 * city.calls_per_hour / 3600)) < days * 86400:
            if 1.5 * rng.random() < 1 + 0.5 * math.cos((time / 3600 - 15) * math.pi / 12):
                [(middle, spread, _)] = rng.choices(city.districts, [district[2] for district in city.districts])
                [priority] = rng.choices(list(city.priorities), [p.share for p in city.priorities.values()])
                yield Call(time, (rng.gauss(middle[0], spread), rng.gauss(middle[1], spread)), priority)

    def send(self, unit, call, now):
        city, kind, times = self.city, self.city.priorities[call.priority], call.times
        ordinary_kmh = min(priority.kmh for priority in city.priorities.values())
        start, call.unit, times["Dispatched"] = unit.position(now), unit.id, now
        now = times["En Route"] = now + (self.gamma(city.turnout, 0.3) if now >= unit.back else 0)
        now = times["On Scene"] = now + self.drive(start, call.place, kind.kmh, now) * self.gamma(1, city.spread)
        now += kind.scene * self.rng.lognormvariate(-0.125, 0.5)
        unit.place = call.place
        if self.rng.random() < kind.transported:
            call.hospital = min(city.hospitals, key=lambda name: city.distance(call.place, city.hospitals[name]))
            times["Left Scene"], unit.place = now, city.hospitals[call.hospital]
            now = times["At Hospital"] = now + self.drive(call.place, unit.place, ordinary_kmh, now) * self.gamma(1, city.spread)
            now += self.gamma(city.handover, 0.4)
        unit.free = times["Clear"] = now
        unit.back = now + self.drive(unit.place, unit.home, ordinary_kmh, now) * self.gamma(1, city.spread)

    def run(self, days):
        calls, waiting = list(self.arrivals(days)), []
        events = [(call.received + self.gamma(self.city.priorities[call.priority].dispatch, 0.5), number)
                  for number, call in enumerate(calls)]
        heapq.heapify(events)
        while events:
            now, number = heapq.heappop(events)
            if number >= 0:
                heapq.heappush(waiting, (calls[number].priority, number))
            while waiting and (free := [unit for unit in self.units if unit.free <= now]):
                call = calls[heapq.heappop(waiting)[1]]
                kmh = self.city.priorities[call.priority].kmh
                unit = min(free, key=lambda unit: self.city.turnout * (now >= unit.back)
                           + self.drive(unit.position(now), call.place, kmh, now))
                self.send(unit, call, now)
                heapq.heappush(events, (unit.free, -1))
        return calls


def stamp(time, form="%Y-%m-%d %H:%M:%S"):
    return "" if time is None else (MONDAY + timedelta(seconds=time)).strftime(form)


def log_text(calls, without=()):
    header = ["Incident", "Priority", "Received", "Lat", "Lon", "Unit", *STATUSES]
    rows = [[number, call.priority, stamp(call.received), *degrees(call.place), call.unit,
             *(stamp(call.times.get(status)) for status in STATUSES)] for number, call in enumerate(calls, 1000)]
    return "".join(",".join(str(cell) for name, cell in zip(header, row) if name not in without) + "\n"
                   for row in [header, *rows])


def lists_text(city):
    """The text of each list, by its flag."""
    def places(named):
        return "id,lat,lon\n" + "".join("%s,%s,%s\n" % (name, *degrees(place)) for name, place in named.items())

    units = "id,home\n" + "".join(f"{name},{home}\n" for name, home in city.homes.items())
    return {"stations": places(city.stations), "hospitals": places(city.hospitals), "units": units}
