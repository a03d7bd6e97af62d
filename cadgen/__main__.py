"""`python -m cadgen`."""

from cadgen.cli import main

if __name__ == "__main__":
    main()
