"""Exact counts and counting polynomials of a circuit, whose numbers outgrow a machine integer.

There are three ways to get them, among which `_questions/sums.py` chooses. Read the simplest first:

- `packed.py` is a semiring for the generic fold, in which a polynomial is one big integer.
- `modular.py` evaluates the circuit in a kernel, at many points and modulo many primes, and then
  interpolates.
- `terms.py` multiplies the polynomials term by term in a kernel, one modulus at a time.

`exponents.py` lowers the degree beforehand. `kronecker.py` packs and unpacks polynomials, and
`integers.py` picks the type of big integer.
"""
