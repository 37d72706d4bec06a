"""Run every benchmark, or the named ones. Each is a `bench_NAME.py` with a `main()`."""

import subprocess
import sys
from pathlib import Path

known = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
if unknown := set(sys.argv[1:]) - set(known):
    sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(known)}.")
for name in sys.argv[1:] or known:
    print(f"\n== {name} ==", flush=True)
    # In a process of its own, or it would inherit the peak memory of those before it.
    program = f"from tests.benchmarks.bench_{name} import main; main()"
    subprocess.run([sys.executable, "-c", program], check=True)
