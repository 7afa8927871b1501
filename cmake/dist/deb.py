"""The Debian package: what `cmake --install` installs, arranged as Debian expects."""

import gzip
import hashlib
import os
import shutil
import tempfile
from pathlib import Path

import notices
from targets import LINUX_X86, output

CONTROL = """\
Package: sortie
Version: {version}
Architecture: amd64
Maintainer: {maintainer}
Installed-Size: {kilobytes}
Section: science
Priority: optional
Description: dispatch advice for ambulance services
 Given the state of a fleet, Sortie says which unit should answer a call, or
 where a free unit should go. It advises, and a dispatcher decides.
 .
 This package has the static program, its manual and its C++ library.
"""


def maintainer():
    """The project has no address of its own, so it is the packager's, from Debian's usual variables."""
    name, address = os.environ.get("DEBFULLNAME", "Sortie"), os.environ.get("DEBEMAIL")
    return f"{name} <{address}>" if address else name


def install(tree, binary):
    output("cmake", "--install", LINUX_X86.program.parent, env={**os.environ, "DESTDIR": str(tree)})
    shutil.copy(binary, tree / "usr/bin/sortie")
    share = tree / "usr/share"
    page = share / "man/man1/sortie.1"
    page.with_suffix(".1.gz").write_bytes(gzip.compress(page.read_bytes(), mtime=0))
    page.unlink()
    (share / "zsh/site-functions").rename(share / "zsh/vendor-completions")
    (share / "lintian/overrides").mkdir(parents=True)
    (share / "lintian/overrides/sortie").write_text("sortie: statically-linked-binary\n")
    (share / "doc/sortie/copyright").write_text(notices.copyright_files([LINUX_X86]), encoding="utf-8")


def describe(tree, version):
    files = {file.relative_to(tree): file.read_bytes() for file in sorted(tree.rglob("*")) if file.is_file()}
    kilobytes = sum(len(content) // 1024 + 1 for content in files.values())
    control = tree / "DEBIAN"
    control.mkdir()
    fields = CONTROL.format(version=version, maintainer=maintainer(), kilobytes=kilobytes)
    (control / "control").write_text(fields, encoding="utf-8")
    sums = (f"{hashlib.md5(content).hexdigest()}  {name}\n" for name, content in files.items())
    (control / "md5sums").write_text("".join(sums))


def build(dist):
    binary = dist / LINUX_X86.file_name
    version = output(binary, "--version").split()[1]
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "tree")
        install(tree, binary)
        describe(tree, version)
        # Whatever the packager's umask.
        for path in tree, *tree.rglob("*"):
            path.chmod(0o755 if path.is_dir() or path.parent.name == "bin" else 0o644)
        output("dpkg-deb", "--root-owner-group", "--build", tree, dist / f"sortie_{version}_amd64.deb")
