import re

from descriptors import *

Port = Int() & InRange(1, 65535)


class Job(Validated):
    name = Str() & MinLength(min_length=2) & RegexMatch("^a")
    port = Port | In(["auto"])
    tag = Apply(str.lower) & MaxLength(3)
    note = Str() & Apply(lambda text: text.strip())
    use_cache = EitherOr("use_disk")
    use_disk = Bool()
    group = Set() | Frozenset()


class Batch(Job):
    count = ForceNumeric() & Positive()


def valid_string(attr_name, regex=None, empty_allowed=False):
    ...


@valid_string("label")
@valid_string("code", re.compile("[a-z]+$", re.I), True)
@ValidNumber("price", 0, maximum=1e6)
class Item:
    def __init__(self, label, code, cost=5, default=None):
        self.label = label
        self.code = code
        self.price = cost
        self.default = default
        self.sold = False
