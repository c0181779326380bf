"""Records what argparse makes of generated command lines: python record-argparse.py > argparse.jsonl (Python 3.12.7+)."""
import argparse
import json
import random

rng = random.Random(1)
NARGS = {"one": None, "optional": "?", "some": "+", "any": "*", "pair": 2}
PIECES = ["w", "w", "w", "w", "w", "-5", "-", "a,b", "-x y", "--label w", "--label=w", "--loud", "--size w w", "--size w", "--tags w w", "--"]


class Parser(argparse.ArgumentParser):
    def error(self, message):
        raise ValueError(message)


def answer(kinds, argv):
    parser = Parser(allow_abbrev=False)
    for index, kind in enumerate(kinds):
        parser.add_argument(f"p{index}", nargs=NARGS[kind])
    parser.add_argument("--label")
    parser.add_argument("--loud", action="store_true")
    parser.add_argument("--size", nargs=2)
    parser.add_argument("--tags", nargs="+", action="extend")
    try:
        return {name: value for name, value in vars(parser.parse_args(argv)).items() if value}
    except ValueError:
        return None


rows = []
while len(rows) < 400:
    kinds = rng.choices(list(NARGS), k=rng.randint(1, 3))
    pieces = rng.choices(PIECES, k=rng.randint(0, 6))
    # One list at most is positional. A tuple may also be given by a repeated flag or with commas, which argparse refuses.
    is_short = "--size w" in pieces and (sum(piece.startswith("--size") for piece in pieces) > 1 or "a,b" in pieces)
    if sum(kind in ("some", "any") for kind in kinds) > 1 or pieces.count("--") > 1 or pieces[-1:] == ["--"] or is_short:
        continue
    words = [word for piece in pieces for word in (piece.split() if piece.startswith("--") else [piece])]
    argv = [f"w{index}" if word == "w" else word for index, word in enumerate(words)]
    result = answer(kinds, argv)
    # Some versions of argparse take a flag as the second value of --size.
    if any(item.startswith("--") for item in (result or {}).get("size", [])):
        continue
    if result is not None or rng.random() < 0.4:
        rows.append([kinds, argv, result])
for row in rows:
    print(json.dumps(row, separators=(",", ":")))
