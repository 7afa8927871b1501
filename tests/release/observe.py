"""What a program shows of itself on a release's stored files and command lines.

To freeze a release, once: observe.py PROGRAM fixtures/release-X.Y.Z
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

SCHEMAS = Path(__file__).resolve().parents[2] / "docs" / "schemas"
KINDS = {bool: "boolean", int: "number", float: "number", str: "string", list: "array", dict: "object"}
SENTENCES = {"warnings", "message"}


def fields(value, path=""):
    """Each field as "path: kind", with [] for the items of an array."""
    if path and value is not None:
        yield f"{path}: {KINDS[type(value)]}"
    if isinstance(value, dict):
        for name, member in value.items():
            yield from fields(member, f"{path}.{name}")
    elif isinstance(value, list):
        for item in value:
            yield from fields(item, f"{path}[]")


def without_sentences(value):
    if isinstance(value, dict):
        return {name: without_sentences(member) for name, member in value.items() if name not in SENTENCES}
    return [without_sentences(item) for item in value] if isinstance(value, list) else value


def property_names(schema):
    """They include the fields that appear only after a mishap, which no command line brings about."""
    if isinstance(schema, dict):
        yield from schema.get("properties", {})
        schema = list(schema.values())
    for part in schema if isinstance(schema, list) else []:
        yield from property_names(part)


def flags(program):
    """For each command, its flags, with "=" after those that take a value."""

    def listed(pattern, *words):
        text = subprocess.run([program, *words, "--help"], capture_output=True, text=True, check=True).stdout
        return re.findall(pattern, text)

    return {
        command: [flag + "=" * bool(value) for flag, value in listed(r"(?m)^ {6}(--[\w-]+)( \S)?", command)]
        for command in listed(r"(?m)^  ([a-z]+) {2,}[A-Z]")
    }


def documents(text):
    try:
        return [json.loads(text)]
    except json.JSONDecodeError:
        return [json.loads(line) for line in text.splitlines()]


def run_all(program, folder):
    (folder / "states").mkdir()
    states = [path.read_text().replace("\n", "") for path in sorted(folder.glob("state-*.json"))] + ["{}"]
    for number, state in enumerate(states):
        (folder / "states" / f"{number}.json").write_text(state)
    stored = set(folder.rglob("*"))

    codes, figures, outputs = {}, {}, {}
    for line in (folder / "runs.txt").read_text().splitlines():
        if line.startswith("#"):
            continue
        words = [program, *shlex.split(line.removeprefix("="))]
        result = subprocess.run(words, input="\n".join(states), cwd=folder, capture_output=True, text=True)
        codes[line], outputs[line] = result.returncode, result.stdout
        if line.startswith("="):
            figures[line] = without_sentences(json.loads(result.stdout))
    written = {path.relative_to(folder).as_posix(): path for path in set(folder.rglob("*")) - stored}
    outputs |= {name: path.read_text() for name, path in written.items() if path.suffix in {".json", ".jsonl", ".csv"}}

    # By format, since which answer holds which fields depends on the advice.
    found, columns = defaultdict(set), {}
    for name, text in sorted(outputs.items()):
        if text.startswith(("{", "[")):
            for document in documents(text):
                found[document.get("format", name) if isinstance(document, dict) else name].update(fields(document))
        elif name.endswith("csv"):
            columns[name] = text.splitlines()[0].split(",")
    return {
        "exit_codes": codes,
        "figures": figures,
        "fields": {name: sorted(paths) for name, paths in sorted(found.items())},
        "columns": columns,
    }


def observe(program, release):
    with tempfile.TemporaryDirectory() as scratch:
        seen = run_all(program, shutil.copytree(release, Path(scratch) / "release"))
    schemas = {path.name: sorted(set(property_names(json.loads(path.read_text())))) for path in sorted(SCHEMAS.iterdir())}
    return {"flags": flags(program), **seen, "schemas": schemas}


if __name__ == "__main__":
    program, release = (Path(word).resolve() for word in sys.argv[1:])
    parts = [
        f' "{part}": {{\n' + ",\n".join(f"  {json.dumps(name)}: {json.dumps(item)}" for name, item in items.items()) + "}"
        for part, items in observe(program, release).items()
    ]
    with open(release / "promised.json", "x") as file:
        file.write("{\n" + ",\n".join(parts) + "\n}\n")
