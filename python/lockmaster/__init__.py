"""Decides which chamber of a waterway lock each ship takes, and when.

Each function is the command of the same name, with its flags as keywords and its JSON as attributes.

>>> import lockmaster
>>> lockmaster.plan([0, 5, 10], [20, 45]).summary.total_wait
10
"""

from . import _native
from ._commands import adversary, advise, capacity, check, compare, fit, generate, plan, select, verify
from ._dispatcher import Dispatcher
from ._errors import InputError, Notice
from ._results import Adversary, Advice, Capacity, Check, Comparison, Fit, Plan, Result, Selection, Verification
from ._values import Record

__version__ = _native.VERSION

__all__ = [
    "Adversary",
    "Advice",
    "Capacity",
    "Check",
    "Comparison",
    "Dispatcher",
    "Fit",
    "InputError",
    "Notice",
    "Plan",
    "Record",
    "Result",
    "Selection",
    "Verification",
    "adversary",
    "advise",
    "capacity",
    "check",
    "compare",
    "fit",
    "generate",
    "plan",
    "select",
    "verify",
]
