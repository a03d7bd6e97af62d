"""Pages as headless Chromium renders them."""

import html
import json
import os
import re
import subprocess

from tests.support.plots import needs

needs_chromium = needs("chromium")
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


def evaluate(page, script):
    """What the body of a JavaScript function returns, once the page and its pictures have loaded."""
    probe = page.with_name("probe.html")
    ending = f"""<script>addEventListener("load", async () => {{
        const found = await (async () => {{ {script} }})();
        document.body.innerHTML = "<pre id=found></pre>";
        document.getElementById("found").textContent = JSON.stringify(found);
    }})</script>"""
    probe.write_text(page.read_text(encoding="utf-8") + ending, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={page.parent / 'profile'}"
    command = [
        "chromium",
        *_FLAGS.split(),
        *as_root,
        profile,
        "--virtual-time-budget=5000",
        "--dump-dom",
        probe.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    return json.loads(html.unescape(re.search(r'<pre id="found">(.*?)</pre>', dom, re.DOTALL)[1]))
