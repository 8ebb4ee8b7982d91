"""Fails on an include that points the wrong way. docs/architecture.md explains the layers."""

import pathlib
import re
import sys
from collections.abc import Iterator

ROOT = pathlib.Path(__file__).resolve().parent.parent
INCLUDE = re.compile(r'^\s*#\s*include [<"](.+?)[>"]', re.M)
TOP_FOLDERS = ("common", "core", "formats", "server", "client", "tests", "examples")

# Within these, each folder uses only itself and those before it. "" is the files at the top.
ORDER = {
    "core": ["include", "", "field", "poly", "interpolate", "solve", "plan", "decode",
             "multivariate", "codes", "catalog", "identify"],
    "formats": ["include", "words", "payload", "frames", "protect", "shards", "shares", "radio",
                "qr"],
    "server": ["config", "registry", "admission", "handlers", "transport", "web", "main"],
}

# What the files under each path may include from other top folders. The first match counts.
PUBLIC = ("core/include/", "formats/include/")
MAY_USE = {
    "common/": (),
    "core/include/": (),
    "core/": ("common/",),
    "formats/include/": ("core/include/",),
    "formats/": ("common/", "core/include/"),
    "server/": ("common/", *PUBLIC, "proto/"),
    "client/include/": ("proto/",),
    "client/cli/": ("common/", *PUBLIC, "proto/", "server/"),
    "client/": ("common/", "proto/"),
    "examples/": (*PUBLIC, "client/include/", "proto/"),
    "tests/core/": ("common/", "core/"),
    "tests/": ("common/", "core/include/", "formats/", "proto/", "server/", "client/"),
}

# The headers of common/ that bring in protobuf count as protobuf.
RPC_HEADER = re.compile(r"grpc|google/protobuf|spdlog|common/(text_format|repeated_field)")


def locate(name: str) -> str | None:
    """The path in the project of an included name, or None for another library's."""
    if name.endswith(".pb.h") and not name.startswith("google/"):
        return f"proto/{name}"
    places = (name, *(f"{top}/include/{name}" for top in ("core", "formats", "client")))
    return next((place for place in places if (ROOT / place).is_file()), None)


def folder_of(path: str) -> str:
    parts = path.split("/")
    return parts[1] if len(parts) > 2 else ""


def fault(path: str, name: str) -> str | None:
    """Why the file at `path` may not include `name`."""
    top = path.split("/")[0]
    if name.startswith("."):
        return "give the path from the project's root"
    if top in ("core", "formats") and RPC_HEADER.match(name):
        return f"{top}/ has no gRPC, protobuf or logging"
    target = locate(name)
    if target is None:
        return None
    if not target.startswith(f"{top}/"):
        layer = next(prefix for prefix in MAY_USE if path.startswith(prefix))
        allowed = MAY_USE[layer]
        return None if target.startswith(allowed) else f"{layer} may use only {list(allowed)}"
    if "/include/" in path and "/include/" not in target:
        return "an installed header may use only installed ones"
    if target.startswith("client/cli/") and not path.startswith("client/cli/"):
        return "the library may not use the command"
    if top not in ORDER:
        return None
    order, own, other = ORDER[top], folder_of(path), folder_of(target)
    if own not in order or other not in order:
        return f"add the folder to ORDER in {pathlib.Path(__file__).name}"
    if order.index(own) < order.index(other):
        return f"{top}/{own} comes before {top}/{other}"
    return None


def faults() -> Iterator[str]:
    for top in TOP_FOLDERS:
        for file in sorted([*(ROOT / top).rglob("*.h"), *(ROOT / top).rglob("*.cc")]):
            path = file.relative_to(ROOT).as_posix()
            for name in INCLUDE.findall(file.read_text()):
                if reason := fault(path, name):
                    yield f"{path}: error: includes {name}, but {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
