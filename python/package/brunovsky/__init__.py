"""Exact feedback classification of linear control systems over rings.

Each function is the command of the same name. A matrix is nested lists, a NumPy array, a SymPy
matrix, a SciPy sparse matrix or text such as "[0 1; 0 0]". In place of A and B, give a state-space
object, an earlier result, a dict with a file's keys, a file's name or a file's text.
`Options` lists the keyword arguments that the functions share.
"""

from ._call import Options
from ._engine import VERSION
from ._errors import Error, InputError, LimitError
from ._feedback import classify, equiv, hermite, ideals, reduce, smith, verify
from ._result import Result
from ._study import census, classes, generate, prove
from ._toolbox import controllability, form, gramian, place, realize, steer, transfer
from ._values import Expression, Matrix, Record

__version__ = VERSION

__all__ = [
    "Error",
    "Expression",
    "InputError",
    "LimitError",
    "Matrix",
    "Options",
    "Record",
    "Result",
    "census",
    "classes",
    "classify",
    "controllability",
    "equiv",
    "form",
    "generate",
    "gramian",
    "hermite",
    "ideals",
    "place",
    "prove",
    "realize",
    "reduce",
    "smith",
    "steer",
    "transfer",
    "verify",
]

# Pickles and tracebacks then name each class by its public path, which does not change.
for _kind in (Error, InputError, LimitError, Expression, Matrix, Record, Result):
    _kind.__module__ = __name__
