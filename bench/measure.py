"""What the studies of the Python package share."""

import re
import time
from collections.abc import Callable
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "packages.md"


def publish(name: str, text: str) -> None:
    """Puts a figure into the page, as the other studies do."""
    print(f"{name}: {text}")
    PAGE.write_text(re.sub(f"(?s)(?<=<!--{name}-->).*?(?=<!--/-->)", text, PAGE.read_text()))


def least(action: Callable[[], object], budget: float = 0.5) -> float:
    """The least time of several calls, in milliseconds."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < budget:
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return 1000 * min(times)
