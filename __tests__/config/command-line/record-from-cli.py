"""Records what OmegaConf's from_cli makes of some arguments: python record-from-cli.py > from-cli.jsonl"""
import json

from omegaconf import OmegaConf

VALUES = ["1", "1e-4", "010", "1_000", "yes", "null", "", "None", "a b", "1,2", "x=y", "'1'", "2024-01-05", "[1, a]", "{b: [1]}",
          "{b:1}", "[1", "a: b: c", "a #b", "${oc.env:NO_SUCH_NAME,true}", "${oc.env:NO_SUCH_NAME,1e-3}", "x${oc.env:NO_SUCH_NAME,3.10}"]
LINES = [[f"a={value}"] for value in VALUES] + [
    ["a=1", "a=2"],
    ["a.b=1", "a.c.d=x"],
    ["a={b: 1}", "a.c=2"],
    ["a={b: 1}", "a={c: 2}"],
    ["a=[1, 2]", "a=[3]"],
    ["a=[1, 2]", "a[1]=5"],
    ["a=[{n: 1}]", "a.0.n=2"],
    ["a.b=2", "a.c=${.b}", "a.d=x${a.b}"],
]

for line in LINES:
    try:
        answer = OmegaConf.to_container(OmegaConf.from_cli(line), resolve=True)
    except Exception:
        answer = None
    print(json.dumps([line, answer]))
