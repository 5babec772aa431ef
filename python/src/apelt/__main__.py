"""`python -m apelt` is the command."""

from _apelt_command import main

raise SystemExit(main())
