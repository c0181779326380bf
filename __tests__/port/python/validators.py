import re
import warnings
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Optional

import attrs
from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, SecretStr, computed_field
from pydantic import field_validator, model_validator, root_validator, validator

LEVELS = ("debug", "info")
SLUG = re.compile(r"[a-z]+\Z")


def positive(value):
    if value <= 0:
        raise ValueError(f"{value} is not positive!")
    return value


class Colour(str, Enum):
    RED = "red"
    BLUE = "blue"


class Steps(BaseModel):
    LIMIT: ClassVar[int] = 9

    count: int = 1
    ratio: float = 0.5
    level: str = "info"
    slug: Optional[str] = None
    even: Annotated[int, AfterValidator(lambda n: n - n % 2)] = Field(2, lt=5)
    colour: Colour = Colour.RED

    _check = field_validator("count", "ratio")(positive)

    @field_validator("count")
    @classmethod
    def small(cls, v):
        assert v <= cls.LIMIT, "too many!"
        return v

    @field_validator("level")
    @classmethod
    def known(cls, v: str, info) -> str:
        """Any case will do."""
        # Spaces too.
        v = v.strip().lower()
        digits = re.compile("[0-9]")
        if digits.search(v):
            warnings.warn("a level has no number")
        if v not in LEVELS:
            raise ValueError(f"{info.field_name} must be one of {LEVELS}, not {v!r}!")
        return v

    @field_validator("slug")
    @classmethod
    def is_slug(cls, v):
        if v is not None and not SLUG.match(v):
            raise ValueError("no slug!")
        return v

    @computed_field
    @property
    def label(self) -> str:
        return f"{self.colour.value}-{self.ratio}" if self.colour == Colour.RED else self.slug or "none"


class MoreSteps(Steps):
    @field_validator("count")
    @classmethod
    def small(cls, v):
        return min(v, 3)

    @property
    def label(self) -> str:
        return self.level.upper()


class Raw(BaseModel):
    size: Optional[int] = None
    tags: list[str] = []
    on: Annotated[bool, BeforeValidator(lambda v: True if v == "sure" else v)] = False
    mode: Literal["a", "b"] = "a"
    title: Optional[str]

    @field_validator("size", mode="before")
    @classmethod
    def blank(cls, v):
        return None if v == "" else v

    @field_validator("tags", mode="before")
    @classmethod
    def split(cls, v):
        return [tag.strip() for tag in v.split(",")] if isinstance(v, str) else v

    @field_validator("mode", mode="before")
    @classmethod
    def second(cls, v):
        return v.removeprefix("x")

    @field_validator("mode", mode="before")
    @classmethod
    def first(cls, v):
        return cls.tidy(v)

    @field_validator("title")
    @classmethod
    def named(cls, v):
        return v or "untitled"

    @staticmethod
    def tidy(text):
        return text.lower()


class Span(BaseModel):
    start: int = 0
    end: int

    @field_validator("end")
    @classmethod
    def later(cls, v, info):
        if "start" in info.data and v < info.data["start"]:
            raise ValueError("ends too early!")
        return v

    @property
    def length(self):
        return self.end - self.start


class Job(BaseModel):
    span: Optional[Span] = None
    folder: Path = Path("runs")

    @model_validator(mode="after")
    def short(self):
        if self.span and not 0 < self.span.length <= 5:
            raise ValueError(f"{self.span.length} is too long!")
        return self

    @model_validator(mode="after")
    def signed(self):
        self.demand(str(self.folder) != "a", "folder")
        return self

    def demand(self, holds: bool, what: str = "it") -> None:
        if not holds:
            raise ValueError(what + " is wrong!")

    @property
    def log(self) -> str:
        return str(self.folder / "log.txt")


class Old(BaseModel):
    low: int = 1
    high: int = 2
    token: SecretStr = SecretStr("")

    @validator("token")
    def long(cls, v):
        assert len(v.get_secret_value()) != 1, "too short!"
        return v

    @validator("high", always=True)
    def above(cls, v, values):
        assert v > values["low"], "not above!"
        return v

    @root_validator(skip_on_failure=True)
    def near(cls, values):
        if values.get("high") - values["low"] > 3:
            raise ValueError("too far!")
        return values


@dataclass
class Batch:
    size: int = 4
    parts: int = 2
    names: list[str] = field(default_factory=list)

    def __post_init__(self):
        if self.size % self.parts:
            raise ValueError("%d does not divide %d!" % (self.parts, self.size))


@dataclass
class NamedBatch(Batch):
    def __post_init__(self):
        super().__post_init__()
        assert len(set(self.names)) == len(self.names), "a name twice!"


@dataclass
class LooseBatch(Batch):
    def __post_init__(self):
        pass


@attrs.define
class Box:
    width: int = attrs.field(default=1)
    height: int = 1

    @width.validator
    def _wide(self, attribute, value):
        if value < self.height:
            raise ValueError(f"{attribute.name} is too small!")

    def __attrs_post_init__(self):
        positive(self.height)
