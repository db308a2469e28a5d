from ratedesk.cli import main

raise SystemExit(main())
