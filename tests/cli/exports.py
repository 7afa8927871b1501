"""One made-up set of calls, to be written in the styles of different agencies' exports."""

import csv
import io
import math
import random
from datetime import datetime, timedelta
from typing import NamedTuple


class Call(NamedTuple):
    number: int
    time: datetime
    lat: float
    lon: float
    priority: int


def make_calls(count=400, first=datetime(2019, 5, 6), days=14):
    """Calls around 39 N, 105 W that are busiest in the afternoon, in no order."""
    rng = random.Random(5)
    calls = []
    while len(calls) < count:
        time = first + timedelta(minutes=rng.randrange(days * 1440))
        if 1.6 * rng.random() < 1 + 0.6 * math.cos((time.hour - 15) * math.pi / 12):
            lat, lon = round(rng.gauss(39, 0.02), 5), round(rng.gauss(-105, 0.02), 5)
            calls.append(Call(7000 + len(calls), time, lat, lon, rng.choice([1, 2, 2])))
    return calls


CALLS = make_calls()


def table(header, rows, delimiter=","):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(header.split(","))
    writer.writerows(rows)
    return text.getvalue()


def plain(calls=CALLS, time=str, delimiter=",", number=str):
    rows = [[c.number, time(c.time), number(c.lat), number(c.lon), c.priority] for c in calls]
    return table("id,time,lat,lon,priority", rows, delimiter)


def spreadsheet_time(time, year="%Y"):
    return f"{time.month}/{time.day}/{time:{year}} {time.hour}:{time:%M}"


def mercator(call):
    radius = 6378137
    north = radius * math.log(math.tan(math.pi / 4 + math.radians(call.lat) / 2))
    return [radius * math.radians(call.lon), north]


HEADER = ("Incident No,Priority,Received,Lat,Lon,Unit,Unit Type,"
          "On Scene,Left Scene,At Hospital,Clear")


class Sent(NamedTuple):
    """A unit's status times, in minutes after the call."""

    type: str
    on_scene: int | None
    left_scene: int | None
    at_hospital: int | None
    clear: int


def carrier(kind="Medic"):
    return Sent(kind, 8, 28, 40, 70)


def helper(kind, arrives=4, stays=12):
    return Sent(kind, arrives, None, None, arrives + stays)


def cancelled(kind):
    return Sent(kind, None, None, None, 3)


def tiered(call, _):
    return [helper("Engine"), carrier()] if call.priority == 1 else [carrier()]


def log_of(turnout, header=HEADER, without=()):
    """The calls, each with the units that `turnout` sends it, less the columns named."""
    rng = random.Random(3)
    rows = []
    for call in CALLS:
        for place, unit in enumerate(turnout(call, rng)):
            times = ["" if m is None else call.time + timedelta(minutes=m) for m in unit[1:]]
            rows.append([call.number, call.priority, call.time, call.lat, call.lon,
                         f"{unit.type[:1]}{place + 1}", unit.type, *times])
    kept = [(number, name) for number, name in enumerate(header.split(",")) if name not in without]
    return table(",".join(name for _, name in kept), [[row[n] for n, _ in kept] for row in rows])
