"""The problems that ship with gspdom. They use only its public names, as any plugin would."""

from importlib import import_module as _import
from typing import TYPE_CHECKING

# Making every problem would double the time to a first answer, so each waits until it is used. Type
# checkers cannot follow that, and read the imports instead; a test holds the two lists together.
if TYPE_CHECKING:
    from gspdom_plugins._connected import CONNECTED as CONNECTED
    from gspdom_plugins._connected import OUTER_CONNECTED as OUTER_CONNECTED
    from gspdom_plugins._distance import distance as distance
    from gspdom_plugins._hop import HOP as HOP
    from gspdom_plugins._identifying import IDENTIFYING as IDENTIFYING
    from gspdom_plugins._locating import LOCATING as LOCATING
    from gspdom_plugins._maximal_irredundant import MAXIMAL_IRREDUNDANT as MAXIMAL_IRREDUNDANT
    from gspdom_plugins._minimal import MINIMAL as MINIMAL
    from gspdom_plugins._one_two import ONE_TWO as ONE_TWO
    from gspdom_plugins._one_two import TOTAL_ONE_TWO as TOTAL_ONE_TWO
    from gspdom_plugins._packing import INDEPENDENT_SET as INDEPENDENT_SET
    from gspdom_plugins._packing import PACKING as PACKING
    from gspdom_plugins._paired import PAIRED as PAIRED
    from gspdom_plugins._power import POWER as POWER
    from gspdom_plugins._private import IRREDUNDANT as IRREDUNDANT
    from gspdom_plugins._private import MINIMAL_TOTAL as MINIMAL_TOTAL
    from gspdom_plugins._private import SEMITOTAL as SEMITOTAL
    from gspdom_plugins._rainbow import rainbow as rainbow
    from gspdom_plugins._restrained import RESTRAINED as RESTRAINED
    from gspdom_plugins._roman import DOUBLE_ROMAN as DOUBLE_ROMAN
    from gspdom_plugins._roman import ITALIAN as ITALIAN
    from gspdom_plugins._roman import PERFECT_ROMAN as PERFECT_ROMAN
    from gspdom_plugins._roman import ROMAN as ROMAN
    from gspdom_plugins._secure import SECURE as SECURE
    from gspdom_plugins._sigma_rho import DOMINATION as DOMINATION
    from gspdom_plugins._sigma_rho import EFFICIENT as EFFICIENT
    from gspdom_plugins._sigma_rho import INDEPENDENT as INDEPENDENT
    from gspdom_plugins._sigma_rho import PERFECT as PERFECT
    from gspdom_plugins._sigma_rho import TOTAL as TOTAL
    from gspdom_plugins._sigma_rho import Cofinite as Cofinite
    from gspdom_plugins._sigma_rho import at_least as at_least
    from gspdom_plugins._sigma_rho import interval as interval
    from gspdom_plugins._sigma_rho import k_domination as k_domination
    from gspdom_plugins._sigma_rho import sigma_rho as sigma_rho
    from gspdom_plugins._signed import SIGNED as SIGNED
    from gspdom_plugins._zero_forcing import ZERO_FORCING as ZERO_FORCING
else:
    _HOMES = {
        "_connected": "CONNECTED OUTER_CONNECTED",
        "_distance": "distance",
        "_hop": "HOP",
        "_identifying": "IDENTIFYING",
        "_locating": "LOCATING",
        "_maximal_irredundant": "MAXIMAL_IRREDUNDANT",
        "_minimal": "MINIMAL",
        "_one_two": "ONE_TWO TOTAL_ONE_TWO",
        "_packing": "INDEPENDENT_SET PACKING",
        "_paired": "PAIRED",
        "_power": "POWER",
        "_private": "IRREDUNDANT MINIMAL_TOTAL SEMITOTAL",
        "_rainbow": "rainbow",
        "_restrained": "RESTRAINED",
        "_roman": "DOUBLE_ROMAN ITALIAN PERFECT_ROMAN ROMAN",
        "_secure": "SECURE",
        "_sigma_rho": "DOMINATION EFFICIENT INDEPENDENT PERFECT TOTAL Cofinite at_least interval "
        "k_domination sigma_rho",
        "_signed": "SIGNED",
        "_zero_forcing": "ZERO_FORCING",
    }
    __all__ = sorted(" ".join(_HOMES.values()).split())

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(_import(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*__all__, *globals()})
