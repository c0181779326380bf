import os
from decimal import Decimal
from typing import Annotated, List, Union

from descriptors import Apply, Int, LessThan, Positive, Satisfies, Validated
from pydantic import AfterValidator, BaseModel, Field, field_validator
from pydantic_settings import BaseSettings

from .shared import Device, Parent, Path, registered

CHANGED = ["a"]
CHANGED.append("b")
LIMIT = 1
if os.name == "nt":
    LIMIT = 2
Json = Union[int, List["Json"]]


@registered
class Partial(BaseModel, Parent, extra="allow"):
    home: str = os.getlogin()
    device: Device = "cpu"
    foreign: Path
    changed: list[str] = CHANGED
    limit: int = LIMIT
    vast: int = 9**9**9
    bullet: str = "\N{BULLET}"
    zero: int = Field(0, gt=0)
    wrong: list[int] = ["a"]
    price: Decimal = Decimal("1.5")
    checked: Annotated[int, AfterValidator(abs)] = 1
    verbose: str = Field("a", pattern="(?x) a")
    hidden: int = Field(1, exclude=True)
    data: Json = 1
    if LIMIT > 1:
        sometimes: int = 1

    @field_validator("limit")
    def check(cls, value):
        return elsewhere(value)  # */ ends nothing


class Steps(Validated):
    even = Int() & Satisfies(lambda x: x % 2 == 0) & Positive()
    size = Apply(len) & LessThan(3)


class Settings(BaseSettings, cli_parse_args=True):
    user: str = Field("app", alias="DB_USER")


class Failure(Exception):
    pass


Settings.user = "root"
settings = Settings(_env_file=".env")


def main():
    pass
