"""`python -m ccge.cli`, the same as `ccge`."""

from ccge.cli import main

raise SystemExit(main())
