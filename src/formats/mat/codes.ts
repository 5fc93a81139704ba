// The numbers that level 5 MAT-files give to the types of data elements and the classes of arrays.

export const HEADER_BYTES = 128;
export const LEVEL_5 = 0x0100;
export const HDF5_BASED = 0x0200;
export const COMPLEX_FLAG = 0x0800;

export const TYPE = {
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  int32: 5,
  uint32: 6,
  single: 7,
  double: 9,
  int64: 12,
  uint64: 13,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
  utf32: 18,
};

/** The numeric classes run from `double` to `uint64`. */
export const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
export const LOGICAL_FLAG = 0x200;
