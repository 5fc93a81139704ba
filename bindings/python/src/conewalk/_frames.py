"""Messages as bytes, as docs/protocol.md describes them."""

import json
import math
import struct
from typing import IO, Any

import numpy as np

from ._types import InputError

_HEAD = struct.Struct("<II")
_LONGEST = 2**31 - 1
_ARRAYS = {"float64": "<f8", "int32": "<i4", "bytes": "u1"}


def encode(message: object) -> bytes:
    arrays: list[memoryview] = []

    def flat(value: object) -> object:
        if isinstance(value, dict):
            return {key: flat(part) for key, part in value.items()}
        if isinstance(value, list | tuple):
            return [flat(part) for part in value]
        if isinstance(value, np.ndarray):
            at = sum(map(len, arrays))
            arrays.append(
                np.ascontiguousarray(value, _ARRAYS[value.dtype.name]).ravel().view("u1").data
            )
            return {"$": value.dtype.name, "at": at, "bytes": len(arrays[-1])}
        if isinstance(value, np.generic):
            return flat(value.item())
        if isinstance(value, float) and not math.isfinite(value):
            return {"$": json.dumps(value)}
        return value

    text = json.dumps(flat(message)).encode()
    # Aligned arrays need not be copied out of the frame.
    text += b" " * (-len(text) % 8)
    array_bytes = sum(map(len, arrays))
    if _HEAD.size + len(text) + array_bytes > _LONGEST:
        raise InputError(f"the problem has {array_bytes} bytes; the limit is {_LONGEST}")
    return b"".join([_HEAD.pack(len(text), array_bytes), text, *arrays])


def read(stream: IO[bytes]) -> Any:
    """The next message. Raises EOFError at the end of the stream."""
    text_bytes, array_bytes = _HEAD.unpack(_exactly(stream, _HEAD.size))
    text, arrays = _exactly(stream, text_bytes), memoryview(_exactly(stream, array_bytes))

    def whole(value: dict[str, Any]) -> object:
        if "$" not in value:
            return value
        if value["$"] not in _ARRAYS:
            return float(value["$"])
        part = arrays[value["at"] : value["at"] + value["bytes"]]
        return np.frombuffer(part, _ARRAYS[value["$"]]).copy()

    return json.loads(text, object_hook=whole)


def _exactly(stream: IO[bytes], count: int) -> bytes:
    pieces = []
    while count > 0:
        pieces.append(stream.read(min(count, 1 << 16)))
        if not pieces[-1]:
            raise EOFError
        count -= len(pieces[-1])
    return b"".join(pieces)
