"""Models of pydantic 2."""
from __future__ import annotations

import logging
import sys
from datetime import datetime, timedelta, timezone
from enum import Enum, IntEnum, StrEnum, auto
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NewType, Optional, Union, cast

import pydantic as pd
from annotated_types import Gt, Len
from pydantic import AliasChoices, BaseModel, ConfigDict, Field, HttpUrl, PositiveInt, SecretStr
from pydantic import UUID4, conint, conlist, constr

KB = 1024
MB = KB * KB  # a binary megabyte
UNUSED = 7
NAMES = ["ada", "bob"]
MODE = Literal["fast", "slow"]
Port = Annotated[int, Field(ge=1, le=65535, description="Where to listen.")]
Count = NewType("Count", int)


class Colour(str, Enum):
    RED = "red"
    ONE = auto()


class Level(IntEnum):
    LOW = auto()
    HIGH = 10
    TOP = auto()


class Side(StrEnum):
    LEFT = auto()


class Values(BaseModel):
    VERSION: ClassVar[int] = 3

    size: int = 4 * MB
    floored: int = 7 // -2 + -7 % 3
    negative: int = -2**2
    shifted: int = 1 << 10
    tiny: float = 10**-5
    trailing: float = 1.
    endless: float = float("inf")
    huge: int = 10**20
    seeds: list[int] = [1, 2**60]
    largest: Optional[int] = sys.maxsize
    wait: timedelta = timedelta(days=1, minutes=2.5, milliseconds=500)
    since: datetime = datetime(2020, 1, 2, 3, tzinfo=timezone.utc)
    folder: Path = Path("./data") / "raw/"
    names: list[str] = Field(default_factory=NAMES.copy)
    zeros: list[int] = Field(default_factory=lambda: [0] * 3)
    pair: tuple[int, str] = (1, "a")
    unique: set[int] = {1, 2, 1}
    label: str = f"{KB}-" + "x" * 2
    colour: Colour = Colour.ONE
    level: Level = Level.TOP
    side: Side = Side.LEFT
    level_name: str = Level.HIGH.name
    log_level: int = logging.INFO
    count: Count = cast(Count, 2)
    missing: int = None


class Rules(BaseModel):
    port: Port = 80
    mode: MODE = "fast"
    seed: int = Field(0, ge=0, le=2**64 - 1)
    ratio: float = pd.Field(0.5, gt=0, lt=1)
    step: conint(multiple_of=8) = 8
    tag: constr(strip_whitespace=True, to_lower=True, min_length=2) = "ab"
    code: str = Field("a1", pattern=r"\d")
    sizes: conlist(PositiveInt, min_length=1) = [1]
    few: Annotated[list[Annotated[int, Gt(2)]], Len(0, 1)] = []
    home: HttpUrl | None = None
    id: Optional["UUID4"] = None
    either: Union[str, int, list[str], None] = None
    fixed: int = Field(1, frozen=True)
    finite: float = Field(1, allow_inf_nan=False)
    anything: Any = 0


class Service(BaseModel):
    database: Database = Field(default_factory=lambda: Database(port=1))
    weights: dict[str, int] = {"a": 1}
    by_number: dict[int, str] = {1: "a"}
    optimiser: Annotated[Adam | Sgd, Field(discriminator="kind")] = Field(default_factory=lambda: Sgd())
    user_name: str = Field("", validation_alias=AliasChoices("login", "userName"))
    token: SecretStr = SecretStr("tulip")
    api_key: str = Field("tulip", repr=False)
    old: int = Field(0, deprecated="Use new.")
    started: datetime = Field(default_factory=datetime.now)


class Database(BaseModel):
    model_config = ConfigDict(extra="ignore")
    host: str = "localhost"
    port: int = 5432


class Adam(BaseModel):
    kind: Literal["adam"] = "adam"
    beta: float = 0.9


class Sgd(BaseModel):
    kind: Literal["sgd"] = "sgd"


class Frozen(Database, Adam):
    model_config = ConfigDict(frozen=True, str_strip_whitespace=True)
    port: str = "http"


class Required(BaseModel):
    a: Optional[int]
    b: int = Field(..., description="B.")


class Node(BaseModel):
    name: str = "root"
    next: Optional[Node] = None
    children: list[Node] = []
    by_colour: dict[Colour, Node] = {}
    owner: Owner | None = None


class Owner(BaseModel):
    nodes: list[Leaf] = []
    colour: Colour = Colour.RED


class Leaf(Node):
    weight: int = 1
    children: dict[str, Leaf] = {}


class Holder(BaseModel):
    database: Database = Field(default_factory=Frozen)
