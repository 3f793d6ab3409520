"""``python -m jrp_excel`` is the ``jrp`` command."""

from jrp_excel.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
