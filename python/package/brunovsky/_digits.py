"""Integers to and from decimal digits, past the length at which `int` and `str` refuse."""

# Below the least limit that Python can be set to.
SHORT_DIGITS = 600
SHORT_BITS = 3 * SHORT_DIGITS


def from_digits(digits: str) -> int:
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    if digits.startswith("-"):
        return -from_digits(digits[1:])
    half = len(digits) // 2
    scale: int = 10**half
    return from_digits(digits[:-half]) * scale + from_digits(digits[-half:])


def to_digits(number: int) -> str:
    if number.bit_length() <= SHORT_BITS:
        return str(number)
    if number < 0:
        return "-" + to_digits(-number)
    half = number.bit_length() // 7
    high, low = divmod(number, 10**half)
    return to_digits(high) + to_digits(low).zfill(half)
