"""The problems that ship with gspdom. They use only its public names, as any plugin would."""

from importlib import import_module as _import
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gspdom_plugins._connected import CONNECTED, OUTER_CONNECTED
    from gspdom_plugins._distance import distance
    from gspdom_plugins._minimal import MINIMAL
    from gspdom_plugins._one_two import ONE_TWO, TOTAL_ONE_TWO
    from gspdom_plugins._paired import PAIRED
    from gspdom_plugins._private import IRREDUNDANT, MINIMAL_TOTAL, SEMITOTAL
    from gspdom_plugins._rainbow import rainbow
    from gspdom_plugins._restrained import RESTRAINED
    from gspdom_plugins._roman import DOUBLE_ROMAN, ITALIAN, PERFECT_ROMAN, ROMAN
    from gspdom_plugins._sigma_rho import (
        DOMINATION,
        EFFICIENT,
        INDEPENDENT,
        PERFECT,
        TOTAL,
        Cofinite,
        at_least,
        interval,
        k_domination,
        sigma_rho,
    )
    from gspdom_plugins._signed import SIGNED
else:
    # Making every problem would double the time to a first answer, so each waits until it is used.
    _HOMES = {
        "_connected": "CONNECTED OUTER_CONNECTED",
        "_distance": "distance",
        "_minimal": "MINIMAL",
        "_one_two": "ONE_TWO TOTAL_ONE_TWO",
        "_paired": "PAIRED",
        "_private": "IRREDUNDANT MINIMAL_TOTAL SEMITOTAL",
        "_rainbow": "rainbow",
        "_restrained": "RESTRAINED",
        "_roman": "DOUBLE_ROMAN ITALIAN PERFECT_ROMAN ROMAN",
        "_signed": "SIGNED",
    }

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = next((home for home, names in _HOMES.items() if name in names.split()), "_sigma_rho")
        globals()[name] = getattr(_import(f"{__name__}.{home}"), name)
        return globals()[name]

    def __dir__():
        return sorted({*__all__, *globals()})


__all__ = [
    "CONNECTED",
    "DOMINATION",
    "DOUBLE_ROMAN",
    "EFFICIENT",
    "INDEPENDENT",
    "IRREDUNDANT",
    "ITALIAN",
    "MINIMAL",
    "MINIMAL_TOTAL",
    "ONE_TWO",
    "OUTER_CONNECTED",
    "PAIRED",
    "PERFECT",
    "PERFECT_ROMAN",
    "RESTRAINED",
    "ROMAN",
    "SEMITOTAL",
    "SIGNED",
    "TOTAL",
    "TOTAL_ONE_TWO",
    "Cofinite",
    "at_least",
    "distance",
    "interval",
    "k_domination",
    "rainbow",
    "sigma_rho",
]
