"""The third-party notices, from the copyright files of the Debian packages that were linked in."""

import re
from pathlib import Path

from targets import output

HEADER_LIBRARIES = {
    "Boost": "/usr/include/boost/version.hpp",
    "cxxopts": "/usr/include/cxxopts.hpp",
    "date": "/usr/include/date/date.h",
    "Eigen": "/usr/include/eigen3/Eigen/Core",
    "fast_float": "/usr/include/fast_float/fast_float.h",
    "fmt": "/usr/include/fmt/format.h",
    "JSON for Modern C++": "/usr/include/nlohmann/json.hpp",
    "protozero": "/usr/include/protozero/version.hpp",
    "xxHash": "/usr/include/xxhash.h",
}
COMMON_LICENCES = Path("/usr/share/common-licenses")
# A cross compiler's package is a wrapper, which names the real source in Built-Using.
SOURCE_FIELDS = "${source:Package}=${source:Version} ${Built-Using}"
PREFACE = """\
Third-party notices for Sortie

Sortie's binaries contain code from the packages below, unchanged. The source of each is in the
archive of the distribution that they were built on, under the name and version shown:
`apt-get source NAME=VERSION` fetches it. Each package's copyright file follows whole, so it also
covers files that are not in Sortie.

The binaries also hold a table made from the IANA time zone database, which is in the public domain:
https://www.iana.org/time-zones

"""


def owner(file):
    return output("dpkg-query", "--search", Path(file).resolve()).split(": ")[0]


def parts(targets):
    """Each package, with what it supplies."""
    supplied = {owner(header): [name] for name, header in HEADER_LIBRARIES.items()}
    for target in targets:
        for archive in target.runtimes:
            file = output(target.compiler, f"-print-file-name={archive}").strip()
            supplied.setdefault(owner(file), []).append(f"{archive} for {target.preset}")
    return supplied


def section(title, body):
    return f"\n{'=' * 100}\n{title}\n{'=' * 100}\n\n{body}"


def copyright_files(targets):
    index, packages_of = "", {}
    for package, supplied in parts(targets).items():
        source = output("dpkg-query", "--show", "-f", SOURCE_FIELDS, package).strip()
        name = package.split(":")[0]
        index += f"  {', '.join(supplied)}\n      package {name}, source {source}\n"
        notice = Path("/usr/share/doc", name, "copyright").read_text(encoding="utf-8")
        packages_of.setdefault(notice, []).append(name)
    files = (section(", ".join(names), notice) for notice, names in packages_of.items())
    return PREFACE + index + "".join(files)


def text(targets):
    """The same, followed by the licences that they cite, for a computer that has no copy of those."""
    notices = copyright_files(targets)
    cited = {COMMON_LICENCES / name for name in re.findall(r"common-licenses/([\w.-]*\w)", notices)}
    licences = sorted({file.resolve() for file in cited if file.exists()})
    return notices + "".join(section(file, file.read_text(encoding="utf-8")) for file in licences)
