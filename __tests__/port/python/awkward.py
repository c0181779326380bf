# @ts-nocheck
from dataclasses import dataclass

from pydantic import BaseModel, Field


class Awkward(BaseModel):
    """Ends here */ throw new Error("ran"); /*"""

    class_: str = Field("`${process.exit()}`", alias="class", description='a */ b "c" \\ \u2028')
    name: str = "名前 \"\0\n"
    constructor: int = 1
    invariant: int = 2
    prototype: int = 3
    to_string: int = 4
    length: int = 5
    T: int = 6
    t: int = 7
    größe: int = 8
    keys: dict[str, int] = {"__proto__": 1, "a-b": 2}
    # @ts-expect-error
    commented: int = 9
    """A long text, in which a line\u2028separator must not end anything, and which goes on for more than a line of output.

    It has a second paragraph.
    """


@dataclass(frozen=True)
class Email:
    address: str = ""


@dataclass
class Set:
    items: object = frozenset([1])
    email: Email = Email()


class Contact(BaseModel):
    email: "EmailStr" = "a@example.com"
