"""Times the Python package's decode_many, with a private server. Run it after `./dev build`."""

import pathlib
import random
import sys
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "client/python"))

import listdec  # noqa: E402

with listdec.connect(program=ROOT / "build/bin/listdec-server") as client:
    code, rng = client.code("ccsds-255-223"), random.Random(1)
    messages = [rng.randbytes(223) for _ in range(500)]
    words = [bytearray(code.encode(message)) for message in messages]
    for word in words:
        for position in rng.sample(range(255), 16):
            word[position] ^= rng.randrange(1, 256)
    many = [bytes(word) for word in words] * 400
    for _ in range(5):
        start = time.perf_counter()
        answers = code.decode_many(many, max_errors=16)
        decoded = time.perf_counter()
        assert [found[0].message for found in answers] == messages * 400
        print(f"{len(many) / (decoded - start):,.0f} words a second; "
              f"{len(many) / (time.perf_counter() - start):,.0f} with reading each message")
        del answers
