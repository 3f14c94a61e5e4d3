"""The problems that ship with gspdom. They use only its public names, as any plugin would."""

from gspdom_plugins._connected import CONNECTED
from gspdom_plugins._distance import distance
from gspdom_plugins._minimal import MINIMAL
from gspdom_plugins._one_two import ONE_TWO, TOTAL_ONE_TWO
from gspdom_plugins._restrained import RESTRAINED
from gspdom_plugins._roman import DOUBLE_ROMAN, ITALIAN, ROMAN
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

__all__ = [
    "CONNECTED",
    "DOMINATION",
    "DOUBLE_ROMAN",
    "EFFICIENT",
    "INDEPENDENT",
    "ITALIAN",
    "MINIMAL",
    "ONE_TWO",
    "PERFECT",
    "RESTRAINED",
    "ROMAN",
    "TOTAL",
    "TOTAL_ONE_TWO",
    "Cofinite",
    "at_least",
    "distance",
    "interval",
    "k_domination",
    "sigma_rho",
]
