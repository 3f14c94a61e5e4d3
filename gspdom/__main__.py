"""`python -m gspdom`, which runs the `gspdom` command."""

from gspdom._command import main

if __name__ == "__main__":
    raise SystemExit(main())
