"""The package's codes, against arithmetic that Python does itself."""

import io
import itertools
import random
import struct
import subprocess

import numpy
import pytest
from conftest import damaged, qr_png
from PIL import Image

import listdec

LINES = "rs(n=8,k=2,field=11)"
BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617


def line(a, b, prime=11):
    return [(a + b * x) % prime for x in range(8)]


def test_lists_are_those_of_exhaustive_search(client):
    code, rng = client.code(LINES), random.Random(1)
    words = [[rng.randrange(11) for _ in range(8)] for _ in range(200)]
    for word, found in zip(words, code.decode_many(words, 4), strict=True):
        near = {ab for ab in itertools.product(range(11), repeat=2)
                if sum(x != y for x, y in zip(line(*ab), word)) <= 4}
        assert found.complete and {tuple(each.message) for each in found} == near
    assert sum(len(code.decode(word, 4)) for word in words[:50]) > 0


@pytest.mark.parametrize("form", [
    bytes, bytearray, list, numpy.array, lambda x: numpy.array(x, numpy.uint8),
    lambda x: numpy.array(x, object)])
def test_words_come_back_in_their_form(client, form):
    code = client.code(LINES)
    word = code.encode(form([3, 1]))
    best = code.decode(form([0] + line(3, 1)[1:]), 3, include_codewords=True)[0]
    for answer, values in (word, line(3, 1)), (best.codeword, line(3, 1)), (best.message, [3, 1]):
        assert list(answer) == values and answer.__class__ is form([1]).__class__
        assert getattr(answer, "dtype", None) == getattr(form([1]), "dtype", None)
    assert best.error_positions == [0]


@pytest.mark.parametrize("field,prime", [
    ("65537", 65537), ("goldilocks", 2**64 - 2**32 + 1), ("bn254", BN254)])
def test_elements_of_any_size(client, field, prime):
    code = client.code(f"rs(n=8,k=2,field={field})")
    word = line(prime - 2, 5, prime)
    assert code.encode([prime - 2, 5]) == word
    assert code.decode([None, 7] + word[2:], 2)[0].message == [prime - 2, 5]
    assert code.recover([[1, y] for y in word], 0)[-1].message == [prime - 2, 5]
    assert code.soft_decode([{y: 0.9, 1: 0.1} for y in word])[0].message == [prime - 2, 5]
    # The array's own type is too small for the answer.
    assert code.encode(numpy.array([100, 100], numpy.int8)).tolist() == line(100, 100, prime)


def test_erasures_and_wide_symbols(client):
    code = client.code("interleaved(n=8,k=2,rows=2,field=11)")
    symbols = list(zip(line(3, 1), line(4, 2)))
    masked = numpy.ma.array(symbols, mask=[[1, 0]] * 6 + [[0, 0]] * 2)
    assert code.decode(masked, 0)[0].message.tolist() == [3, 1, 4, 2]
    assert code.recover([[each] for each in symbols[:4]] + [[]] * 4, 0)[0].message == [3, 1, 4, 2]
    many = client.code(LINES).decode_many(
        [[0] * 6 + line(3, 1)[6:], line(1, 2)], 0, erasures=[range(6), []])
    assert [found[0].message for found in many] == [[3, 1], [1, 2]]


@pytest.mark.parametrize("call,complaint", [
    (lambda code: code.encode([3, 11]), r"message\[1\] is 11, but .* 0 to 10"),
    (lambda code: code.encode(numpy.array([-1, 2])), r"message\[0\] is -1"),
    (lambda code: code.encode([1.5, 2]), r"message\[0\] is 1.5"),
    (lambda code: code.encode([None, 2]), "None"),
    (lambda code: code.encode("ab"), "message is a str, but must be bytes"),
    (lambda code: code.encode(numpy.zeros((2, 2), int)), "shape"),
    (lambda code: code.decode(bytes(7)), "has 7"),
    (lambda code: code.decode(bytes(8), -1), "max_errors is -1"),
    (lambda code: code.decode(bytes(8), erasures=[True]), "mask"),
    (lambda code: code.decode(bytes(8), algorithm="guess"), "guruswami-sudan"),
    (lambda code: code.decode(bytes(8), timeout=0), "timeout is 0"),
    (lambda code: code.recover([3] * 8), r"lists\[0\] is 3"),
    (lambda code: code.decode_many([bytes(8), [12] * 8]), r"words\[1\]: word\[0\] is 12"),
    (lambda code: code.decode_many([bytes(8)] * 99 + [b""]), r"words\[99\]: "),
])
def test_bad_input_is_named(client, call, complaint):
    with pytest.raises(listdec.InvalidArgument, match=complaint):
        call(client.code(LINES))


def test_errors_have_their_details(client):
    code = client.code("rs(n=255,k=127,field=2^8)")
    for call in code.decode, lambda word, radius: code.decode_many([word], radius):
        with pytest.raises(listdec.OutOfRange) as caught:
            call(bytes(255), 110)
        assert (caught.value.max_radius, caught.value.field) == (code.max_radius,
                                                                 "options.max_errors")
    assert caught.value.index == 0
    with pytest.raises(listdec.NotFound, match="ccsds-255-223") as missing:
        client.code("ccsds-255-222")
    assert missing.value.field == "code.name"
    with pytest.raises(listdec.InvalidArgument, match="code.name:1:8"):
        client.code("rs(n=8,z=2)")


def test_a_payload_is_picked_out_of_a_list(client):
    code = client.code("dvb-204-188")
    word = damaged(code.encode_payload(b"only this", key=b"k"), 10)
    assert code.decode_payload(word, 10, key=b"k") == b"only this"
    assert len(code.decode(word, 10)) > 1
    with pytest.raises(listdec.NotRecovered):
        code.decode_payload(word, 10, key=b"other")


def test_bits_go_past_half_the_distance(client):
    code = client.code("qr-26-19")
    word = code.encode(bytes(range(19)))
    llrs = 6 * numpy.unpackbits(numpy.frombuffer(word, numpy.uint8)).astype(float) - 3
    llrs[:80:8] *= -0.1
    best = code.decode_bits(llrs)[0]
    assert best.message == list(range(19)) and best.error_positions == list(range(10))


def test_the_named_codes(client):
    codes = {code.name: code for code in client.codes()}
    assert (codes["dvb-204-188"].length, codes["dvb-204-188"].unique_radius) == (204, 8)


def test_scan_takes_every_form_of_image(client, tmp_path):
    png = qr_png("a label")
    (tmp_path / "a.png").write_bytes(png)
    grey = Image.open(io.BytesIO(png)).convert("L")
    pixels = numpy.asarray(grey)
    ink_only = numpy.dstack([0 * pixels] * 3 + [255 - pixels])
    for image in (png, tmp_path / "a.png", grey, pixels, pixels > 0, ink_only,
                  Image.fromarray(ink_only), pixels.astype(numpy.uint16) * 200 + 9000,
                  Image.fromarray(pixels.astype(numpy.uint16) * 200 + 9000),
                  listdec.Grey(*grey.size, grey.tobytes())):
        assert [symbol.text for symbol in client.scan(image).symbols] == ["a label"]
    grid = subprocess.check_output(["qrencode", "-t", "ASCII", "typed"], text=True)
    assert client.scan(grid=grid).symbols[0].text == "typed"
    with pytest.raises(listdec.InvalidArgument, match="cannot be read"):
        client.scan(b"no image")


def test_receive_takes_samples_in_pieces(client, tmp_path):
    code, rng = client.code("ccsds-255-223"), random.Random(2)
    frames = [rng.randbytes(223) for _ in range(3)]
    sent = b"".join(bytes.fromhex("1acffc1d") + code.encode(frame) for frame in frames)
    bits = numpy.unpackbits(numpy.frombuffer(sent, numpy.uint8))
    samples = 2.0 * bits - 1 + numpy.random.default_rng(1).normal(0, 0.4, len(bits))
    raw = struct.pack(f"<{len(samples)}f", *samples)
    (tmp_path / "pass").write_bytes(raw)
    link = "ccsds(randomizer=false)"
    for form in samples, raw, tmp_path / "pass", [raw[:1001], io.BytesIO(raw[1001:])]:
        assert [frame.data for frame in client.receive(form, link)] == frames
    assert len(list(client.receive((30 * samples).astype(numpy.int8), link, format="s8"))) == 3
    with pytest.raises(FileNotFoundError):
        list(client.receive(tmp_path / "absent", link))
    with pytest.raises(listdec.InvalidArgument) as caught:
        list(client.receive(raw, link, effort=99))
    assert caught.value.field == "settings.effort"
