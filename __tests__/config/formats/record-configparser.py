"""Records what ConfigParser.read gives for one to three generated INI files, in configparser.jsonl beside this script."""

import configparser
import json
import pathlib
import random
import tempfile

random.seed(20261224)
KEYS = ["a", "b", "c"]


def section_text(name, extended):
    lines = [f"[{name}]"]
    for key in random.sample(KEYS, random.randint(0, 2)):
        # A key refers only to earlier ones, so that nothing loops.
        targets = KEYS[: KEYS.index(key)]
        value = str(random.randint(1, 99))
        if targets and random.random() < 0.6:
            target = random.choice(targets)
            value += "/${%s}" % target if extended else "/%%(%s)s" % target
        lines.append(f"{key}={value}")
    return "\n".join(lines)


def answer(texts, extended):
    interpolation = configparser.ExtendedInterpolation() if extended else configparser.BasicInterpolation()
    parser = configparser.ConfigParser(interpolation=interpolation)
    with tempfile.TemporaryDirectory() as folder:
        paths = [pathlib.Path(folder, f"{index}.ini") for index in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_text(text)
        parser.read(paths)
    return {name: dict(parser[name]) for name in parser.sections()}


cases = []
while len(cases) < 150:
    extended = len(cases) % 3 == 2
    texts = [
        "\n".join(section_text(name, extended) for name in random.sample(["DEFAULT", "web", "db"], random.randint(1, 3)))
        for _ in range(random.randint(1, 3))
    ]
    try:
        cases.append([extended, texts, answer(texts, extended)])
    except configparser.InterpolationMissingOptionError:
        continue

rows = "\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
pathlib.Path(__file__).with_name("configparser.jsonl").write_text(f"{rows}\n")
