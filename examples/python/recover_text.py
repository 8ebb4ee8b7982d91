"""Damages a QR block in 10 places, two more than a scanner corrects, and lists every text within
that distance. docs/python.md says how to install the package.

Usage: recover_text.py [HOST:PORT]. Without an address, it starts a server of its own.
"""

import sys

import listdec

ERRORS = 10

with listdec.connect(sys.argv[1] if len(sys.argv) > 1 else None, timeout=30) as client:
    code = client.code("qr-26-9")
    word = code.encode(bytearray(b"Hi there!"))
    for i in range(ERRORS):
        word[i] ^= i + 1
    for candidate in code.decode(word, max_errors=ERRORS):
        text = candidate.message.decode(errors="replace")
        print(f"{text} ({len(candidate.error_positions)} errors)")
