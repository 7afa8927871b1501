"""Writes src/text/time_zones.txt from the IANA time zone database that this computer has.

Usage: python3 cmake/time_zones.py [FOLDER]

The table is committed, so that a build needs no database and every build gives the same times.
"""

import io
import struct
import sys
from datetime import datetime, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

TABLE = Path(__file__).resolve().parents[1] / "src" / "text" / "time_zones.txt"
# Every year of history makes the program larger, and call logs do not go back further.
FIRST_YEAR = 1990
START = int(datetime(FIRST_YEAR, 1, 1, tzinfo=timezone.utc).timestamp())
HEADER = struct.Struct(">4sc15x6l")
WEEK = 7 * 86400


def offset(zone, moment):
    return int(datetime.fromtimestamp(moment, zone).utcoffset().total_seconds()) // 60


def moments_of_change(tzif):
    """A TZif file holds its data twice, with 32-bit and then 64-bit times."""
    _, _, utc, standard, leaps, changes, kinds, letters = HEADER.unpack_from(tzif)
    second = HEADER.size + utc + standard + 8 * leaps + 5 * changes + 6 * kinds + letters
    changes = HEADER.unpack_from(tzif, second)[5]
    return struct.unpack_from(f">{changes}q", tzif, second + HEADER.size)


def zone_of_rule(rule):
    block = HEADER.pack(b"TZif", b"3", 0, 0, 0, 0, 1, 1) + bytes(7)
    return ZoneInfo.from_file(io.BytesIO(2 * block + f"\n{rule}\n".encode()))


def describe(tzif):
    """The zone's rule of today, and its history until that rule came into force."""
    rule = tzif.split(b"\n")[-2].decode()
    zone, ruled = ZoneInfo.from_file(io.BytesIO(tzif)), zone_of_rule(rule)
    changes = [START, *(moment for moment in moments_of_change(tzif) if moment > START)]
    while len(changes) > 1:
        probes = [*range(changes[-2], changes[-1], WEEK), changes[-1] - 1]
        if any(offset(zone, moment) != offset(ruled, moment) for moment in probes):
            break
        changes.pop()
    spans = zip([0, *changes[1:]], changes, changes[1:])
    history = (f"{offset(zone, at)} {end // 60 - begin // 60}" for begin, at, end in spans)
    return f"{rule}|{' '.join(history)}"


def main():
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/zoneinfo")
    lines = [line.split() for line in (folder / "tzdata.zi").read_text().splitlines()]
    names = [words[1 if words[0] == "Z" else 2] for words in lines if words[0] in ("Z", "L")]
    zones = {}
    for name in sorted(set(names) - {"Factory"}):
        zones.setdefault(describe((folder / name).read_bytes()), []).append(name)
    rows = "".join(f'{" ".join(names)}|{zone}\n' for zone, names in zones.items())
    TABLE.write_text(
        f"# Written by cmake/time_zones.py from release {lines[0][2]} of the IANA time zone "
        f"database,\n# which is in the public domain. It holds the years from {FIRST_YEAR}.\n{rows}"
    )


if __name__ == "__main__":
    main()
