"""Records what pydantic-settings makes of generated environments, .env files and secrets, in pydantic-settings.jsonl.

pydantic-settings.test.ts has the same classes and options.
"""

import json
import logging
import os
import pathlib
import random
import sys
import tempfile

from pydantic import AliasChoices, BaseModel, Field, ValidationError
from pydantic_settings import BaseSettings, SettingsError

OUTPUT = pathlib.Path(__file__).resolve().with_name("pydantic-settings.jsonl")
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 300
random.seed(20261224)
logging.disable()

CONFIGS = [
    {},
    {"env_nested_delimiter": "__", "extra": "ignore"},
    {"env_prefix": "APP_", "env_nested_delimiter": "__", "env_parse_none_str": "None"},
    {"env_prefix": "app", "env_nested_delimiter": "_", "env_nested_max_split": 1, "env_ignore_empty": True, "extra": "ignore"},
    {"case_sensitive": True, "env_nested_delimiter": "__", "nested_model_default_partial_update": True},
]


class Pool(BaseModel):
    max_size: int = 1


class Db(BaseModel):
    host: str = "h"
    port: int = 1
    read_only: bool = Field(False, alias="ro")
    pool: Pool | None = None


def settings_class(config):
    class Cache(BaseSettings, env_prefix="CACHE_"):
        ttl: int = 1
        url: str = "u"

    class Settings(BaseSettings, env_file=["a.env", "b.env"], secrets_dir=["s", "t"], **config):
        region: str | None = "r"
        max_count: int | None = 1
        rate: float = 0.5
        key: str = Field("k", validation_alias=AliasChoices("key_id", "_id"))
        tags: list[str] = ["t"]
        either: list[int] | str = "e"
        limits: dict[str, int] = {"a": 1}
        db: Db = Db(host="d")
        cache: Cache = Field(default_factory=Cache)

    return Settings


# For each name, where "." is the delimiter, some values.
VALUES = {
    "region": ["eu", "None", "null", "", " x ", "${STAGE}", "${REGION:-z}", "${MAX_COUNT}", "$STAGE ${STAGE-x}"],
    "max_count": ["5", "007", " 5 ", "5.0", "1_0", "+5", "1e3", "0x1F", "None", ""],
    "rate": ["1e-3", "01.5", ".5", "2", "0x1"],
    "tags": ['["a","b"]', "[]", "a,b", "['a']", "[1]", "null", "", '"a"'],
    "either": ["[1]", '["2"]', "a", "5", "[x", '"q"', "null"],
    "limits": ['{"B":2}', '{"b":"3","b":4}', "{}", "None"],
    "limits.Cc": ["3", "x"],
    "db": ['{"port":2}', '{"HOST":"j","ro":1}', '{"read_only":true}', '{"host":5}', '{"pool":{"maxSize":3}}', '{"port":true}'],
    "db.host": ["n", "None", ""],
    "db.port": ["3"],
    "db.ro": ["yes"],
    "db.read_only": ["yes"],
    "db.pool": ['{"max_size":4}', "None"],
    "db.pool.max_size": ["5"],
    "cache": ['{"ttl":2}'],
    "cache.url": ["v"],
}
OTHERS = {"key_id": "1", "_id": "2", "key": "3", "STAGE": "st", "CACHE_TTL": "7", "DB_HOST": "o", "MAXCOUNT": "9", "REGION_FILE": "s"}
ODD_LINES = ["region", "not a line", 'x="open', "# comment"]


def variables(config, most):
    found = []
    for _ in range(random.randint(0, most)):
        if random.random() < 0.25:
            name = random.choice(list(OTHERS))
            found.append((random.choice(["", "", config.get("env_prefix", "")]) + name, OTHERS[name] + random.choice("01")))
            continue
        name = random.choice(list(VALUES))
        prefix = config.get("env_prefix", "") if random.random() < 0.9 else ""
        spelled = prefix + name.replace(".", config.get("env_nested_delimiter", "__"))
        is_upper = random.random() < (0.15 if config.get("case_sensitive") else 0.7)
        found.append((spelled.upper() if is_upper else spelled, random.choice(VALUES[name])))
    return found


def dotenv(config):
    lines = [f"{name}={value}" for name, value in variables(config, 2)]
    return "\n".join(lines + random.sample(ODD_LINES, random.random() < 0.15))


def answer(config, env, files):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.mkdir("s")
        os.mkdir("t")
        for name, text in files.items():
            pathlib.Path(name).write_text(text)
        os.environ.clear()
        settings = settings_class(config)
        os.environ.update(env)
        try:
            return {name: value for name, value in settings().model_dump().items() if value != DEFAULTS[name]}
        except (ValidationError, SettingsError):
            return None


DEFAULTS = {name: field.get_default(call_default_factory=True) for name, field in settings_class({}).model_fields.items()}
DEFAULTS = {name: value.model_dump() if isinstance(value, BaseModel) else value for name, value in DEFAULTS.items()}

with OUTPUT.open("w") as output:
    for index in range(COUNT):
        config = CONFIGS[index % len(CONFIGS)]
        env = dict(variables(config, 3))
        files = {name: text for name in ["a.env", "b.env"] if random.random() < 0.5 and (text := dotenv(config))}
        for folder in "st":
            files.update((f"{folder}/{name}", f" {value}\n") for name, value in variables(config, random.random() < 0.5))
        print(json.dumps([index % len(CONFIGS), env, files, answer(config, env, files)], separators=(",", ":")), file=output)
