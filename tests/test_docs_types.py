"""The manual's Python, as a user's type checker sees it."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_snippets_pass_strict_mypy(tmp_path):
    """A page's snippets follow one another, and keep their line numbers."""
    files = []
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        parts = re.split(r"(?ms)(?<=^```python\n)(.*?)^```", page.read_text(encoding="utf-8"))
        if len(parts) > 1:
            kept = (part if n % 2 else "\n" * part.count("\n") for n, part in enumerate(parts))
            files.append(tmp_path / f"page_{page.stem.replace('-', '_')}.py")
            files[-1].write_text("".join(kept), encoding="utf-8")
    assert len(files) > 3
    # The project's settings are strict, and its cache makes this quick after `make lint`.
    command = [sys.executable, "-m", "mypy", *files]
    checked = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
