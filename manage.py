#!/usr/bin/env python3
from han.cli import main

if __name__ == "__main__":
    main()
