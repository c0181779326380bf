import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Optional

import attrs
from pydantic import BaseModel, PrivateAttr, model_validator


class Mail(BaseModel):
    project: str = "shop"
    sender: Optional[str] = None
    workers: Optional[int] = None
    port: int = 25

    def model_post_init(self, context: Any) -> None:
        if self.workers is not None:
            self.workers = int(self.workers)
            if self.workers <= 0:
                self.workers = None
        super().model_post_init(context)

    @model_validator(mode="after")
    def signed(self):
        if not self.sender:
            self.sender = self.project
        return self

    @model_validator(mode="after")
    def low(self):
        if self.port > 99:
            raise ValueError("too high!")
        return self


class BulkMail(Mail):
    batch: int
    mode: Literal["one", "all"] = "one"

    @model_validator(mode="after")
    def widen(self):
        if self.port == 0:
            self.mode = "all"
        return self


@dataclass
class Layer:
    width: int = 4
    inner: Optional[int] = None
    names: list[str] = field(default_factory=list)

    def __post_init__(self):
        assert self.width > 0, "too narrow!"
        if self.inner is None:
            self.inner = 4 * self.width
        self.names = self.names + [f"n{self.inner}"]


@dataclass
class Network:
    layer: Layer = field(default_factory=Layer)


@attrs.define
class Tag:
    text: str = "A"

    def __attrs_post_init__(self):
        tidy = self.text.strip()
        self.text = tidy.lower() + "."


class Queue(BaseModel):
    limit: Optional[int] = None
    langs: list[str] = ["en"]
    tags: set[str] = set()

    def __init__(self, **data: Any) -> None:
        if "limit" in data:
            data["limit"] = int(data["limit"]) if data["limit"] else None
        if "langs" in data:
            data["langs"] = json.loads(data["langs"]) if isinstance(data["langs"], str) else data["langs"]
        if "tags" in data:
            data["tags"] = json.loads(data["tags"]) if isinstance(data["tags"], str) else data["tags"]
        super().__init__(**data)


class Topic(BaseModel):
    title: str = "news"

    @model_validator(mode="before")
    @classmethod
    def lower(cls, data):
        if "title" in data:
            data["title"] = data["title"].lower()
        return data


@dataclass
class Branch:
    size: int
    depth: int = 0
    rest: Optional["Branch"] = None

    def __post_init__(self):
        if self.rest is not None:
            self.depth = self.rest.depth + 1


class Place(BaseModel):
    path: Path
    _root: Optional[Path] = PrivateAttr(default=None)
    _moves: int = 0

    @staticmethod
    def find_root() -> Path:
        if (given := os.environ.get("ROOT")) is not None:
            return Path(given)
        elif spare := os.environ.get("SPARE"):
            return Path(spare).parent
        return Path(os.environ["HOME"])

    @property
    def root(self) -> Path:
        if not self._root:
            self._root = self.find_root()
            self._moves = self._moves + 1
        return self._root

    @property
    def moves(self) -> int:
        return self._moves

    @property
    def inside(self) -> Path:
        return self.root.joinpath(self.path)

    @property
    def parts(self) -> list[str]:
        return [self.path.parent.as_posix(), self.path.name, self.path.stem, self.path.suffix]

    @property
    def whole(self) -> Path:
        return self.path if self.path.is_absolute() else self.path.absolute()

    @property
    def expanded(self) -> Path:
        return self.path.expanduser()

    @property
    def real(self) -> Path:
        return self.path.resolve()

    @property
    def joined(self) -> list[str]:
        return [os.path.join("", self.path.name, "b/"), os.path.join("a/", str(self.path)), str("a" / self.path)]

    @property
    def around(self) -> list[Path]:
        return [Path.home(), Path.cwd()]
