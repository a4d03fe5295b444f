"""`python -m irpipe`."""

from irpipe.cli import main

if __name__ == "__main__":
    main()
