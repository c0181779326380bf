"""Records what the classes of ../python/validators.py accept, refuse and produce.

    python -B record-validators.py > validators.jsonl
"""
import json
import pathlib
import random
import re
import sys
import warnings

import attrs
from pydantic import TypeAdapter

warnings.simplefilter("ignore")
sys.path.insert(0, str(pathlib.Path(__file__).parent.parent / "python"))
import validators

STEPS = dict(count=[-1, 0, 4, 10], ratio=[-1, 2, 0.25], level=[" DEBUG ", "it's"], slug=[None, "ab", "a b", ""], even=[3, -3, 5], colour=["blue"])
BATCH = dict(size=[3, -4, 0], parts=[0, 3, -2], names=[["a", "a"], ["a", "b"]])
VALUES = {
    "Steps": STEPS,
    "MoreSteps": STEPS,
    "Raw": dict(size=["", "7", 7, None, "x", 1.5], tags=["a, b", ["c"], 1], on=["sure", "no", True, "x"], mode=["XB", "B", "c", 1], title=[None, "", "t", "u"]),
    "Job": dict(span=[None, {"end": 0}, {"end": 5}, {"end": 9}, {"start": 3, "end": 1}], folder=["/a//b/", ".", "./a"]),
    "Old": dict(low=[0, 2, -5], high=[1, 4, 9], token=["a", "ab"]),
    "Batch": BATCH,
    "NamedBatch": BATCH,
    "LooseBatch": BATCH,
    "Box": dict(width=[0, 5], height=[-1, 3]),
}


def answer(type_, data):
    try:
        instance = type_(**data)
    except Exception as error:
        # The messages that the module words itself end in "!".
        return re.findall(r"(?:^|error, |failed, )([^\n]*!)(?: \[|$)", str(error), re.M)[:1]
    values = attrs.asdict(instance) if attrs.has(type_) else TypeAdapter(type_).dump_python(instance, mode="json")
    properties = {name: getattr(instance, name) for name in ("label", "log") if hasattr(instance, name)}
    return {name: value for name, value in {**values, **properties}.items() if name not in ("token", "folder")}


chance = random.Random(1)
lines = []
for name, pools in VALUES.items():
    base = {"title": "t"} if name == "Raw" else {}
    singles = [{key: value} for key, pool in pools.items() for value in pool]
    mixed = [{key: chance.choice(pool) for key, pool in pools.items() if chance.random() < 0.6} for _ in range(8)]
    for data in {json.dumps(each): {**base, **each} for each in [{}, *singles, *mixed]}.values():
        found = answer(getattr(validators, name), data)
        if isinstance(found, list):
            found = [re.sub(r"^ *(?:Value error|Assertion failed), ", "", each) for each in found]
        lines.append(json.dumps([name, data, found], separators=(",", ":")))
print("\n".join(lines))
