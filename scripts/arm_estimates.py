"""Prints llvm-mca's cycles per byte for the hot loops of an ARM build, NEON beside portable.

They are estimates from a model of the core, with every load in the L1 cache.
"""

import argparse
import pathlib
import re
import subprocess
from typing import NamedTuple

REGISTER_BYTES = {"q": 16, "v": 16, "x": 8, "d": 8, "w": 4, "s": 4}
ITERATIONS = 1000
# A title, and what the function's name holds in the NEON and in the portable kernels.
LOOPS = [
    ("`AddScaled` in GF(2^8)", r"NibbleLanes8.*::AddScaled", r"<unsigned char>.*::AddScaled"),
    ("`AddScaled` in GF(2^16)", r"NibbleLanes16.*::AddScaled", r"<unsigned short>.*::AddScaled"),
    ("`AddScaled` modulo 31 bits", r"PrimeLanes.*::AddScaled", r"PrimeLanes.*::AddScaled"),
    ("`AddScaled` in Goldilocks", r"Goldilocks.*::AddScaled", r"<listdec::WordPrime.*::AddScaled"),
    ("A level of the transform modulo 31 bits", r"PrimeLanes.*::(Level<true>|ForwardBlock)",
     r"PrimeLanes.*::(Level<true>|ForwardBlock)"),
]


class Instruction(NamedTuple):
    address: int
    text: str


def run(*command: str, given: str = "") -> str:
    return subprocess.run(command, input=given, text=True, check=True,
                          stdout=subprocess.PIPE).stdout


def function(listing: str, pattern: str) -> list[Instruction]:
    body = next(part for part in listing.split("\n\n") if re.search(pattern, part.split("\n")[0]))
    return [Instruction(int(address, 16), text)
            for address, text in re.findall(r"^ *(\w+):\t(.*?)(?: *<.*|\s*//.*)?$", body, re.M)]


def stored_bytes(text: str) -> int:
    name, _, operands = text.partition("\t")
    if not name.startswith("st") or "[sp" in operands:
        return 0
    if name[-1] in "bh":
        return 1 + (name[-1] == "h")
    return REGISTER_BYTES[operands.lstrip("{")[0]] * (2 if name in ("stp", "st2") else 1)


def hot_loop(code: list[Instruction]) -> list[str]:
    """The first loop that stores and calls nothing; a transform's butterflies by 1 do not count."""
    loops = []
    for end, instruction in enumerate(code):
        branch = re.fullmatch(r"(b\.\w+\t|b\t|cbn?z\t\w+, )(\w+)", instruction.text)
        if branch and int(branch[2], 16) < instruction.address:
            loop = [each.text for each in code[:end + 1] if each.address >= int(branch[2], 16)]
            if any(map(stored_bytes, loop)) and not any(re.match(r"bl|ret", t) for t in loop):
                loops.append(loop)
    if not loops:
        raise SystemExit("no such loop: the compiler has laid this function out differently")
    return next((loop for loop in loops if any("mul" in text for text in loop)), loops[0])


def cycles_per_byte(loop: list[str], core: str) -> float:
    source = "\n".join(re.sub(r"^((?:b\.\w+|b|cbn?z|tbn?z)\t(?:.*, )?)\w+$", r"\1.", text)
                       for text in loop)
    report = run("llvm-mca-19", "-mtriple=aarch64", f"-mcpu={core}", f"-iterations={ITERATIONS}",
                 given=source)
    cycles = int(re.findall(r"Total Cycles: *(\d+)", report)[0])
    return cycles / ITERATIONS / sum(map(stored_bytes, loop))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=pathlib.Path, help="as ./dev arm-test leaves it")
    parser.add_argument("--core", default="neoverse-n1")
    arguments = parser.parse_args()
    kernels = arguments.build / "core/CMakeFiles/listdec_core.dir/field/kernels"
    listings = [run("aarch64-linux-gnu-objdump", "-dC", "--no-show-raw-insn",
                    str(kernels / f"{name}.cc.o")) for name in ("neon", "portable")]
    for title, *patterns in LOOPS:
        figures = [cycles_per_byte(hot_loop(function(listing, pattern)), arguments.core)
                   for listing, pattern in zip(listings, patterns)]
        print(f"| {title} | {figures[0]:.2f} | {figures[1]:.2f} |")


if __name__ == "__main__":
    main()
