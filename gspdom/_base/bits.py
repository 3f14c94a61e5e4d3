"""Two operations on a 64-bit integer as a set of bits. Compiled, each is one instruction.

These are the versions for the interpreter, and `jit.py` gives numba the others.
"""


def popcount(bits: int) -> int:
    """How many of the 64 bits are set. A negative number is taken in two's complement."""
    return (int(bits) & 2**64 - 1).bit_count()


def lowest_bit(bits: int) -> int:
    """The position of the lowest bit that is set. There must be one."""
    return (int(bits) & -int(bits)).bit_length() - 1
