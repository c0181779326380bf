"""Records what Hydra 1.3 and OmegaConf 2.3 answer: python record.py [generated trees] [seed] > answers.jsonl

Each line is [files, runs], and each run is [overrides, values] or [overrides, values, unresolved values].
The values are null where Hydra refuses. The trees are those of trees.yaml, and generated ones.
"""
import json
import math
import os
import random
import sys
import tempfile
import warnings
from pathlib import Path

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.hydra_config import HydraConfig
from omegaconf import OmegaConf, open_dict

warnings.simplefilter("ignore")
os.environ.update(SET="12", OPTION="b")
OmegaConf.register_new_resolver("list", lambda *values: list(values))
rng = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
pick, chance = rng.choice, lambda odds: rng.random() < odds


def as_json(value):
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [as_json(item) for item in value]
    return f"<{value}>" if isinstance(value, float) and not math.isfinite(value) else value


def answer(overrides, resolve):
    try:
        config = compose("config", overrides, return_hydra_config=True)
        HydraConfig.instance().set_config(config)
        config = config.copy()
        with open_dict(config):
            del config["hydra"]
        return as_json(OmegaConf.to_container(config, resolve=resolve, throw_on_missing=resolve))
    except Exception:
        return None


def record(files, lines, may_pass_over=False):
    """Prints the answers for a tree. Most generated trees that fail without any override are passed over."""
    with tempfile.TemporaryDirectory() as directory:
        for name, text in files.items():
            path = Path(directory, name + ".yaml")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        with initialize_config_dir(directory, version_base="1.3"):
            if may_pass_over and answer([], False) is None and chance(0.9):
                return False
            runs = [[line, answer(line, True), answer(line, False)] for line in lines]
    print(json.dumps([files, [run[:2] if run[1] == run[2] else run for run in runs]], separators=(",", ":")))
    return True


def flow(data):
    return yaml.safe_dump(data, default_flow_style=True, sort_keys=False, width=1000).strip()


def key_path():
    return ".".join(rng.choices("xxxyyygh0", k=pick([1, 1, 2, 2, 3])))


def value(depth, odd):
    if depth < 2 and chance(0.3):
        return {key: value(depth + 1, odd) for key in rng.sample("xy", rng.randint(0, 2))}
    if chance(odd):
        return pick([None, "???", [1, {"x": 2}], [], "${%s}" % key_path(), "${.x}", "${..y}", "${oc.select:%s,5}" % key_path()])
    return rng.randint(1, 99)


def group_tree():
    """Groups that include each other in many ways. Each file has a key of its own, and one that all share."""
    package = lambda: pick(["@p", "@p.q", "@_global_", "@_here_", "@_global_.p", "@h", "@"]) if chance(0.2) else ""
    option = lambda: pick([None, "???", ["a", "b"], "c", "${g}", "${h}", []]) if chance(0.2) else pick("ab")
    below = {"": ["g", "h", "e", "g/s"], "e": ["/g", "/h", "/g/s"], "g": ["s", "s", "/h"], "h": [], "g/s": []}
    files = {}
    for name in ["config", "base"] + [f"{group}/{each}" for group in below if group for each in "ab"]:
        group = name.rpartition("/")[0]
        groups = [] if name == "base" else [each for each in dict.fromkeys(below[group]) if chance(0.6 if name == "config" else 0.15)]
        entries = [f"{each}/{pick('ab')}{package()}" if chance(0.1) else {("optional " if chance(0.1) else "") + each + package(): option()} for each in groups]
        if name != "base" and chance(0.15):
            entries.append(pick(["/base", "/base", "../base" if group else "base", "a" if name.endswith("/b") else "/base"]) + package())
        rng.shuffle(entries)
        while below[group] and name != "base" and chance(0.4 if group == "e" else 0.05):
            entries.append({"override " + pick(below[group]) + package(): option()})
        if chance(0.4):
            entries.insert(rng.randint(0, len(entries)), "_self_")
        header = pick(["_global_", "_global_", "p", "_global_.p", "_group_"]) if chance(0.7 if group == "e" else 0.1) else ""
        body = {**({"defaults": entries} if entries else {}), "v": name, name.replace("/", ""): 1}
        files[name] = (f"# @package {header}\n" if header else "") + flow(body)

    def override():
        prefix, key = pick(["", "", "", "+", "~"]), pick(below[""]) + package()
        return prefix + key if prefix == "~" and chance(0.6) else f"{prefix}{key}={pick(['a', 'b', 'a', 'b', 'b', '[b,a]', '[]'])}"

    return files, [[]] + [[override() for _ in range(pick([1, 1, 2]))] for _ in range(4)]


def value_tree():
    """Values that merge, refer to each other and are overridden."""
    odd = pick([0.1, 0.3])
    body = lambda: {key: value(0, odd) for key in "xy"}
    files = {"config": flow({"defaults": ["base", "_self_", {"g": "a"}], **body()}), "base": flow(body()), "g/a": flow(body())}

    def override():
        prefix = pick(["", "", "+", "++", "~"])
        text = pick(["1", "7", "7", "null", "???", "[3]", "{x:1}", "{y:{x:2}}", "{}", "${x}", "{x:???}"])
        return prefix + key_path() + ("" if prefix == "~" and chance(0.7) else f"={text}")

    return files, [[]] + [[override() for _ in range(pick([1, 1, 2]))] for _ in range(5)]


def term(depth=0):
    if depth < 2 and chance(0.3):
        items = [term(depth + 1) for _ in range(rng.randint(0, 2))]
        if chance(0.4):
            return "{" + ",".join(pick(["a", "b c", " k ", "a\\:"]) + ":" + item for item in items) + "}"
        return "[" + pick([",", " , "]).join(items) + "]"
    pieces = ["a", "b", "1", "0", "1", ".", "e3", "_", "-", "+", " ", ":", "/", "\\", "\\,", "${n}", "true", "Null", "inf", "$", "%"]
    word = "".join(rng.choices(pieces + (list("=,'\"()[]{}é#") if chance(0.3) else []), k=pick([1, 1, 2, 3, 4])))
    return pick(["'%s'", '"%s"']) % word if chance(0.2) else word


def grammar_tree():
    """Values by the grammar of overrides, and by that of a resolver's arguments."""
    casts = [f"v={pick(['int', 'float', 'str', 'bool'])}({term()})" for _ in range(2)]
    calls = [f"v='${{list:{term()}}}'" for _ in range(6)]
    return {"config": "{n: 5, v: 0}"}, [[text] for text in [f"v={term()}" for _ in range(8)] + casts + calls]


for tree in yaml.safe_load(Path(__file__).with_name("trees.yaml").read_text()).values():
    record(tree["files"], [line if isinstance(line, list) else line.split() for line in tree["lines"]])
for _ in range(int(sys.argv[1]) if len(sys.argv) > 1 else 20):
    for generate in [group_tree, group_tree, value_tree, grammar_tree]:
        while not record(*generate(), may_pass_over=True):
            pass
