"""Records what the classes of ../python/state.py make of data, and of paths in a folder with links.

    python -B record-state.py > state.jsonl
"""
import itertools
import json
import os
import pathlib
import sys
import tempfile

import attrs
from pydantic import TypeAdapter

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "python"))
import state

LINKS = {"short": "a/b", "a/up": "..", "far": "/missing/place", "loop": "loop"}
PATHS = """. / .. ../x a/b/ ./a//b /a x.tar.gz .hidden x. a/.b.c ~ ~/x ./~ ~nobody-at-all a/~ short short/.. short/new/../x
    a/up/a/up/short far/x/.. /.. loop""".split()
PROPERTIES = "moves inside inside moves parts whole expanded real joined around".split()
ENVIRONMENTS = [{"HOME": "/home/me/"}, {"HOME": "/", "ROOT": ""}, {"HOME": "", "SPARE": "/a/b"}, {"HOME": "/h", "SPARE": ""}]
VALUES = [
    ("Mail", dict(sender=["", "me"], workers=[0, 2], port=[100])),
    ("BulkMail", dict(batch=[1], project=["x"], port=[0])),
    ("Layer", dict(width=[0, 2], inner=[0], names=[["a"]])),
    ("Tag", dict(text=[" Ab "])),
    ("Queue", dict(limit=["", "7", 0, 2.5, None, "x"])),
    ("Queue", dict(langs=['["de"]', ["fr"], "de", "[1]", None])),
    ("Queue", dict(tags=['["a", "a"]', ["b"], "{}"])),
    ("Topic", dict(title=["AB", 1])),
]


def attempt(read):
    try:
        return read()
    except Exception:
        return None


def dumped(type_, data):
    instance = type_(**data)
    return attrs.asdict(instance) if attrs.has(type_) else TypeAdapter(type_).dump_python(instance, mode="json")


made = []
for name, pools in VALUES:
    for values in itertools.product(*([..., *pool] for pool in pools.values())):
        data = {key: value for key, value in zip(pools, values) if value is not ...}
        made.append([name, data, attempt(lambda: dumped(getattr(state, name), data))])

places = []
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.makedirs("work/a/b")
    os.chdir("work")
    for link, target in LINKS.items():
        os.symlink(target, link)
    for path, environment in zip(PATHS, itertools.cycle(ENVIRONMENTS)):
        os.environ.clear()
        os.environ.update(environment)
        place = state.Place(path=path)
        places.append([path, environment, [attempt(lambda: getattr(place, name)) for name in PROPERTIES]])
    for line in [{"links": LINKS, "properties": PROPERTIES, "made": made}, *places]:
        print(json.dumps(line, default=str, separators=(",", ":")).replace(os.path.realpath(folder), "<top>"))
