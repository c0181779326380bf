"""Records what the parsers of ../python/arguments.py make of command lines. Only what differs from the first is kept.

    python -B record-arguments.py > arguments.jsonl
"""
import contextlib
import io
import json
import pathlib
import shlex
import sys

sys.path.insert(0, str(pathlib.Path(__file__).parent.parent / "python"))
import arguments

LINES = {
    "train": """|--epochs 3|--epochs=-3|--epochs 1.5|--epochs x|--epochs|--epochs ''|--epochs 1 --epochs 2|-lr 1e-2|--learning-rate 2
    |-j 32|-j33|-j4 -q|-qj 8|--name None|--name null|--name '~'|--name ''|--name a,b|--name '[1]'|--name '"a"'|--name|--name a b
    |--name -1|--seed 1_000|--gamma 0.5|--gamma x|--mode none|--mode None|--mode fast|--mode slow|--level debug|--level x
    |--tags x|--tags x,y z|--tags '[1]'|--tags None|--tags ''|--tags|--gpus 0 -1|--gpus 0,1|--gpus|-I a|-I a -I b,c|-Ia --include None
    |--more a b --more c|--amp no|--amp TRUE|--amp 1|--sure False|--sure ''|--pair 3x4x5|--pair 3xa|-q|--no-cuda|--no-shuffle
    |--cache|--no_cache|--no_cache --cache|--colour|--no-colour|--T_max 7|--size 3 4|--size 3|--size 3 4 5|--size 3 4 --size 5 6
    |--fast|--fast no|--fast -q|--fast x|--speed quick|--speed x|--side right|--side RIGHT|--other|stray
    |--tags a b --tags c|--tags ' a '|--tags=a b|--gpus 1 --gpus|--gpus --gpus 1|--include a b|-I|-I ''|--more""",
    "copy": """--user u a b|--user u a b c|a,b c --user u|--user u a|a b|--user u -f a b|--user u --backup x a b
    |--user u -f --backup x a b|--user u -- -a b|--user u None null""",
    "tune": """|-v|-vvv|-v --verbose -v|-v a|--verbose=2|-v2|-dd|-w|-vwdw|--cuda|--cuda --cuda|--cuda false|--cuda=true|--no-log|-L|-vL
    |--fast|--slow|--fast --slow|--slow --fast a|--fast=3|--sum|--colour|--colour x|--colour x a|--colour x --colour|--colour -v
    |--colour --colour=y|--limit|--limit 3|--limit 3 --limit|--limit x|-I a b|-I a -Ib|-vIa|--ids 1 2 -n 3|-n 1 --ids 2 -3|--ids
    |-n1 a|--ids 1 a|--ids 1 -- a|--more|--more a --more --more b c""",
    "show": "a|b 3|c|a x|a 1 2|",
}


def answer(make, words):
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            return json.loads(json.dumps(vars(make().parse_args(words)), default=str))
    except SystemExit:
        return None


lines = []
for name, text in LINES.items():
    first = {}
    for words in map(shlex.split, text.split("|")):
        found = answer(getattr(arguments, name), words)
        changes = found and {key: value for key, value in found.items() if key not in first or first[key] != value}
        first = first or found
        lines.append(json.dumps([name, words, changes], separators=(",", ":")))
print("\n".join(lines))
