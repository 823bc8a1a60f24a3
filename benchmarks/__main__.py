"""python -m benchmarks [engine] [records] [tables] [maps] [window]"""

import sys

from benchmarks import engine, maps, records, tables, window

PARTS = {"engine": engine, "records": records, "tables": tables, "maps": maps, "window": window}

for name in sys.argv[1:] or PARTS:
    PARTS[name].main()
