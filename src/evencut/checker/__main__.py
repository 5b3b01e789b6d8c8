"""python -m checker GRAPH CERTIFICATE. Exits with 0 if valid, 1 if invalid and 2 if unreadable."""

import argparse
import json
import sys
from dataclasses import asdict

from .exact import Unreadable
from .metis import read_metis
from .verdict import check


def main() -> int:
    parser = argparse.ArgumentParser(prog="checker", description="Check an evencut certificate.")
    parser.add_argument("graph", help="a METIS file")
    parser.add_argument("certificate")
    parser.add_argument("--weight-column", type=int, help="which weight of a vertex, from 1")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    path = arguments.graph
    try:
        graph = read_metis(path, arguments.weight_column)
        verdict = check(graph, path := arguments.certificate)
    except (Unreadable, OSError, MemoryError) as error:
        sys.stderr.write(f"checker: error: {path}: {str(error) or 'out of memory'}\n")
        return 2
    sys.stdout.write((json.dumps(asdict(verdict)) if arguments.json else verdict.statement) + "\n")
    return 0 if verdict.valid else 1


if __name__ == "__main__":
    sys.exit(main())
