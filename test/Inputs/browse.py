"""browse.py PAGE EXPRESSION: prints, as JSON, what a JavaScript expression gives in Chromium."""

import html
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROBE = """<script>
const all = selector => [...document.querySelectorAll(selector)];
const count = selector => all(selector).length;
const texts = selector => all(selector).map(node => node.textContent.trim());
const box = selector => document.querySelector(selector).getBoundingClientRect();
const answer = JSON.stringify(%s);
document.body.innerHTML = "<pre></pre>";
document.querySelector("pre").textContent = answer;
</script>"""

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    page = Path(folder) / "page.html"
    page.write_text(Path(sys.argv[1]).read_text() + PROBE % sys.argv[2])
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--window-size=1400,900",
        f"--user-data-dir={folder}/profile",
    ]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    dom = subprocess.run(
        ["chromium", *flags, "--dump-dom", page.as_uri()],
        check=True,
        capture_output=True,
        text=True,
        env={**os.environ, "HOME": folder},
    ).stdout
print(html.unescape(re.search(r"<pre>(.*)</pre>", dom, re.S)[1]))
