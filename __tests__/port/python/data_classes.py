import dataclasses as dc
from dataclasses import KW_ONLY, dataclass, field
from typing import Final, List, NamedTuple, NotRequired, TypedDict

import attr
import attrs
from attrs import validators

width = 100


@dataclass
class Base:
    """Settings of a run."""

    width: int = 2
    """From a docstring."""
    # From above.
    height: int = width * 3
    depth: int = 0  # From beside.  # noqa: E501

    # A heading

    # Also above.
    mode: str = field(default="a", metadata={"help": "From help.", "choices": ["a", "b"], "group": "x"})
    sizes: List[int] = dc.field(default_factory=lambda: [width])
    _target: str = "t"
    model_config: str = "m"
    NOT_A_FIELD = 5


@dataclass(frozen=True)
class Point:
    x: int
    y: int = 0


@dataclass
class Derived(Base):
    @dataclass
    class Config:
        on: bool = True

    width: int
    _: KW_ONLY
    origin: Point = Point(1, y=2)
    config: Config = field(default_factory=Config)
    limit: Final = 3
    total: int = field(init=False)


@attr.s
class Classic:
    count = attr.ib(default=1, validator=attr.validators.instance_of(int))
    word = attr.ib(type=str, default="a", validator=[validators.matches_re("a|bb"), validators.max_len(3)])
    scale = attr.ib(default=5, converter=float)
    constant: int = 3


@attrs.frozen
class Modern:
    retries: int = attrs.field(default=2, validator=validators.optional(validators.ge(1)))
    mode: str = attrs.field(default="a", validator=validators.in_(["a", "b"]))
    items: List[int] = attrs.Factory(list)


class Pair(NamedTuple):
    left: int = 1


class Partly(TypedDict):
    a: int
    b: NotRequired[str]


class Plain:
    DEBUG = False
    RATE = 0.5
