"""Generates properties from the subset that `port` translates, and records what Python makes of each.

    python record-expressions.py [count seed] > expressions.jsonl
"""
import json
import random
import re
import sys
import warnings

warnings.simplefilter("ignore")
COUNT, SEED = map(int, sys.argv[1:] or [240, 1])
choose = random.Random(SEED).choice

HEADING = '''import math
from typing import Any, Literal, Optional, Union
from pydantic import BaseModel

LIMIT = 4
NAMES = ("a", "b c")
TABLE = {"a": 1, "": 0}

def twice(value, times=2):
    return value * times

class Sample(BaseModel):
    i: int
    j: int
    x: float
    s: str
    t: str
    b: bool
    n: Optional[int]
    o: Optional[str]
    words: list[str]
    counts: Optional[list[int]]
    weights: dict[str, int]
    mode: Literal["a", "b", "c"]
    mixed: Union[str, list[str], None]
    anything: Any
'''

NAMES = "i j x s t b n o words counts weights mode mixed anything".split()
SAMPLES = [
    dict(zip(NAMES, values))
    for values in [
        (0, 0, 0.0, "", "", False, None, None, [], None, {}, "a", None, None),
        (7, -2, 2.5, " Ab,c ", "b", True, 0, "", ["a", ""], [], {"a": 0}, "b", "", []),
        (-7, 2, -0.1, "it's\t\U0001f600", "\U0001f600", False, 3, "a", ["b c"], [1, -2], {"b": 2}, "c", [], "a"),
        (3, 3, 1e16, "\x1f-1_2\x85", "$&", True, -1, "12", ["x", "y", "x"], [0], {"": 5}, "a", ["a"], 3),
        (1, 5, 1.5e-5, "ΑΣ/²\"\\", " ", True, 5, " 1e3", ["a"], [3, 3], {"a": 1, "b": 2}, "b", "a", {"k": [True]}),
        (12, -5, 3.0, "a", "a", False, None, "B", ["", " "], None, {"c": -1}, "c", "b c", True),
    ]
]

# For each type, the leaves and then the forms. A capital letter in <> is a part of that type.
GRAMMAR = {
    "I": (
        "self.i|self.j|0|1|2|-3|LIMIT",
        "<I> + <I>|<I> - <I>|<I> * <I>|<I> // <I>|<I> % <I>|<I> // 3|<I> ** 2|-<I>|abs(<I>)|len(<S>)|len(<L>)|min(<I>, <I>)"
        "|max(<I>, <I>)|int(<S>)|int(<F>)|round(<F>)|math.ceil(<F>)|self.n or <I>|self.n + <I>|<I> if <B> else <I>|twice(<I>)"
        "|self.n if self.n is not None else <I>|sum(self.counts or [])|sum([<B>, <B>])|self.weights[<S>]|len(set(<L>))"
        "|TABLE.get(<S>, 9)|self.counts[<I>]|<S>.count('a')|len(self.weights)|<I> and <I>|twice(<I>, times=<I>)",
    ),
    "F": (
        "self.x|0.5|-2.0|1e-7",
        "<F> + <F>|<F> * <I>|<I> / <I>|<F> / <F>|<F> // <F>|<F> % <F>|<I> % <F>|<I> - <F>|float(<S>)|float(<I>)|abs(<F>)",
    ),
    "S": (
        "self.s|self.t|self.mode|''|'a'|' ,'|'`${x}\\\\'",
        "<S> + <S>|<S>.lower()|<S>.upper()|<S>.title()|<S>.capitalize()|f'{self.x:.0f} {self.i / 8:.2f}'|<S>.strip()|<S>.lstrip(<S>)|<S>.rstrip(<S>)|<S>.rstrip()|<S>.replace('a', <S>)"
        "|<S>.replace(' ', '$&')|<S>.replace(<S>, '-', 1)|<S>.removeprefix(<S>)|<S>.removesuffix(<S>)|<S>[<I>]|<S>[<I>:]"
        "|<S>[:<I>]|<S>[<I>:<I>]|<L>[<I>]|<S>.join(<L>)|str(<A>)|repr(<A>)|f'{<Q>}${{`\\n{<Q>!r}'|'%s: %d%%' % (<A>, <I>)"
        "|'{} {{{!r}'.format(<A>, <S>)|self.o or <S>|self.o.upper()|<S> if <B> else <S>|<S> and <S>|f'{NAMES}'"
        "|self.anything.upper()|self.mixed if isinstance(self.mixed, str) else <S>|f'{self.x}'|str(<F>)|f'{self.i=}'",
    ),
    "L": (
        "self.words|['a', 'b']|[self.s, self.t]",
        "<S>.split(',')|<S>.split()|<S>.split(' ', 1)|<L> + <L>|<L>[<I>:]|<L> or <L>|[w.strip() for w in <L> if w]|[w for w in <L> if <B>]"
        "|[<S> for w in <S>]|list(self.weights.keys())|self.mixed if isinstance(self.mixed, list) else <L>",
    ),
    "B": (
        "self.b|True|False",
        "<I> < <I>|<I> <= <F>|<I> == <I>|<F> != <I>|<I> < <I> <= <I>|<I> == <I> != <I>|<S> == <S>|<S> != <S>|<S> in <S>"
        "|<S> in <L>|<S> not in NAMES|<I> in {1, 2, 3}|<S> in self.weights|self.o in ('a', None)|not <A>|bool(<A>)"
        "|<B> and <B>|<B> or <B>|self.n is None|self.o is not None|self.n is not None and self.n > <I>|self.n > <I>"
        "|not self.o or self.o.isdigit()|<S>.startswith(<S>)|<S>.endswith(('a', ' '))|<S>.isdigit()|<S>.isalpha()|<S>.isalnum()"
        "|<S>.islower()|<S>.isupper()|<S>.isspace()|any(w == <S> for w in <L>)|all(<L>)|math.isfinite(<F>)|self.mode == 'z'|self.mode != 'a'"
        "|isinstance(self.anything, (int, list))|isinstance(self.mixed, str)|self.anything is True|self.mixed == <S>"
        "|<B> == <B>|self.b is False|bool(self.counts and self.counts[0] > 0)|self.anything == <S>|self.n == <I>",
    ),
    # For the inside of an f-string, where quotes need Python 3.12.
    "Q": ("self.i|self.s|self.b|self.n|self.o|self.words|self.weights|self.anything", "<Q> or <Q>|<Q> if <Q> else <Q>"),
    "A": (
        "self.n|self.o|self.counts|self.weights|self.mixed|self.anything|None",
        "<I>|<S>|<B>|<L>|<A> or <A>|<A> and <A>|<A> if <A> else <A>",
    ),
}

BODIES = [
    "return <A>",
    "return <I>",
    "return <F>",
    "return <S>",
    "return <B>",
    "if <A>:\n    raise ValueError(<S> + '!')\nreturn <A>",
    "assert <B>, f'no {<Q>}'\nreturn <S>",
    "v = <A>\nif v is None:\n    v = <S>\nelif <B>:\n    return <I>\nreturn v",
    "if <B>:\n    v = <I>\nelif <A>:\n    v = <S>\nelse:\n    return None\nreturn v or <A>",
    "v = <I>\nv += <I>\nfor w in <L>:\n    if w == <S> or v > 5:\n        return w\nif <B>:\n    return v",
]


def expand(form, depth):
    def part(found):
        leaves, forms = GRAMMAR[found[1]]
        text = expand(choose((forms if choose(range(4)) < depth else leaves).split("|")), depth - 1)
        return f"({text})"

    return re.sub(r"<([A-Z])>", part, form)


def answer(sample):
    try:
        value = sample.result
    except Exception as error:
        return {"raises": str(error) if str(error).endswith("!") or str(error).startswith("no ") else ""}
    return value if not isinstance(value, float) or abs(value) < 1e308 else {"float": repr(value)}


cases = []
for _ in range(COUNT):
    body = expand(choose(BODIES), choose([2, 3, 4]))
    scope = {}
    exec(HEADING + "    @property\n    def result(self):\n" + re.sub("(?m)^", " " * 8, body), scope)
    cases.append([body, [answer(scope["Sample"](**each)) for each in SAMPLES]])

for line in [{"heading": HEADING, "samples": SAMPLES}, *cases]:
    print(json.dumps(line, separators=(",", ":")))
