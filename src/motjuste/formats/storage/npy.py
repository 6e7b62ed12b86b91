"""One array in NumPy's file format, with a checksum of the file."""

from pathlib import Path

import numpy as np
from numpy.lib import format as npy

from motjuste.core.arrays import Array
from motjuste.formats.files.durable import checksum_of, verified
from motjuste.runtime.maps import FileMap


def write_array(path: Path, array: Array) -> int:
    """Return the checksum of what was meant, once the file is known to hold it."""
    with verified(path) as file:
        np.save(file, array, allow_pickle=False)
    return file.checksum


def map_array(path: Path, checksum: int) -> Array:
    """A ValueError means that the file is damaged."""
    if not path.is_file():
        raise ValueError(f"{path.name} is missing")
    with path.open("rb") as file:
        if checksum_of(file) != checksum:
            raise ValueError(f"{path.name} has changed since it was written")
        file.seek(0)
        is_first_version = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, by_columns, dtype = read_header(file)
        if dtype.hasobject:
            raise ValueError(f"{path.name} holds Python objects")
        data = FileMap(file, writable=False).as_bytes()[file.tell() :]
    return data.view(dtype).reshape(shape, order="F" if by_columns else "C")
