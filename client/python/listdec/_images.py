"""Grey pixels from the forms in which callers hold an image."""

from __future__ import annotations

import io
import os
import sys
from typing import Any, NamedTuple

from listdec._errors import InvalidArgument, invalid
from listdec._words import is_array


class Grey(NamedTuple):
    """One byte for each pixel, row by row from the top. 0 is black."""

    width: int
    height: int
    pixels: bytes


def _from_array(image: Any) -> Grey:
    numpy = sys.modules["numpy"]
    channels = 1 if image.ndim == 2 else image.shape[2] if image.ndim == 3 else 0
    if not 1 <= channels <= 4 or image.dtype not in (numpy.uint8, numpy.uint16, bool):
        wanted = "uint8, uint16 or bool, with rows, columns and up to 4 channels"
        raise invalid("image", f"an array of {image.dtype} and shape {image.shape}", wanted)
    height, width = image.shape[:2]
    if image.dtype != numpy.uint8:
        image = image * numpy.uint8(255) if image.dtype == bool else image >> 8
    image = image.reshape(height, width, channels).astype(numpy.uint16)
    # The same for red first and, as OpenCV has it, blue first.
    grey = image[..., 0] if channels < 3 else (image[..., :3].sum(2) + image[..., 1]) // 4
    if channels % 2 == 0:
        grey = 255 - (255 - grey) * image[..., -1] // 255
    return Grey(width, height, grey.astype(numpy.uint8).tobytes())


def _from_pillow(image: Any) -> Grey:
    try:
        from PIL import Image, ImageOps
    except ImportError:
        raise InvalidArgument("an image file needs Pillow; install it, or give pixels") from None
    try:
        if isinstance(image, Image.Image):
            upright = ImageOps.exif_transpose(image)
        else:
            with Image.open(io.BytesIO(image) if isinstance(image, bytes) else image) as opened:
                upright = ImageOps.exif_transpose(opened)
        if upright.mode.startswith("I"):
            upright = upright.convert("I").point(lambda value: value * (1 / 256))
        # What is transparent counts as white.
        paper = Image.new("RGBA", upright.size, "white")
        grey = Image.alpha_composite(paper, upright.convert("RGBA")).convert("L")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise InvalidArgument(f"the image cannot be read: {error}") from None
    return Grey(grey.width, grey.height, grey.tobytes())


def to_grey(image: Any) -> Grey:
    if isinstance(image, Grey):
        return image
    if is_array(image):
        return _from_array(image)
    if isinstance(image, (str, bytes, os.PathLike)) or hasattr(image, "getpixel"):
        return _from_pillow(image)
    wanted = "a path, a file's bytes, a Pillow image, a NumPy array or a listdec.Grey"
    raise invalid("image", f"a {type(image).__name__}", wanted)
