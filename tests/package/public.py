"""The modules whose `__all__` is the public interface."""

PUBLIC = (
    "gspdom",
    "gspdom.families",
    "gspdom.logic",
    "gspdom.testing",
    "gspdom.draw",
    "gspdom_plugins",
)
