import argparse
from enum import Enum
from pathlib import Path
from typing import Literal, get_args

EPOCHS = 10
Speed = Literal["slow", "quick"]


class Side(Enum):
    LEFT = "left"
    RIGHT = "right"


def to_bool(text):
    if isinstance(text, bool):
        return text
    if text.lower() in ("yes", "true"):
        return True
    if text.lower() in ("no", "false"):
        return False
    raise argparse.ArgumentTypeError("Boolean value expected.")


def add_model_arguments(parser):
    group = parser.add_argument_group("model")
    group.add_argument("--T_max", type=int, default="5")
    group.add_argument("--size", nargs=2, type=int, default=[1, 2], metavar=("W", "H"))


def common():
    parser = argparse.ArgumentParser(add_help=False)
    # For all commands.
    parser.add_argument("-j", "--workers", type=int, default=4, choices=range(1, 33))
    return parser


def train():
    rate = 1e-3
    parser = argparse.ArgumentParser(description="Trains a model.", parents=[common()])
    parser.add_argument("--epochs", type=int, default=EPOCHS, help="100%% of %(default)s")
    parser.add_argument("-lr", "--learning-rate", dest="lr", type=float, default=rate)
    parser.add_argument("--name")
    parser.add_argument("--seed", type=int)
    parser.add_argument("--gamma", default=0.5)
    parser.add_argument("--mode", choices=["none", "None", "fast"])
    parser.add_argument("--level", type=str.upper, choices=["INFO", "DEBUG"], default="info")
    parser.add_argument("--tags", nargs="+", default=["a"])
    parser.add_argument("--gpus", nargs="*", type=int)
    parser.add_argument("-I", "--include", action="append")
    parser.add_argument("--more", action="extend", nargs="+", default=[])
    parser.add_argument("--amp", type=to_bool, default=True)
    parser.add_argument("--fast", type=to_bool, nargs="?", const=True, default=False)
    parser.add_argument("--speed", choices=get_args(Speed), default="slow")
    parser.add_argument("--side", choices=[side.value for side in Side], default="left")
    parser.add_argument("--sure", type=bool, default=False)
    parser.add_argument("--pair", type=lambda text: [int(n) for n in text.split("x")], default="1x2")
    parser.add_argument("-q", "--quiet", action="store_true")
    parser.add_argument("--no-cuda", action="store_true")
    parser.add_argument("--no-shuffle", dest="mixed", action="store_false")
    parser.add_argument("--cache", action="store_true")
    parser.add_argument("--no_cache", dest="cache", action="store_false")
    parser.add_argument("--colour", action=argparse.BooleanOptionalAction)
    parser.set_defaults(cache=True)
    add_model_arguments(parser)
    return parser


def copy():
    parser = argparse.ArgumentParser()
    parser.add_argument("sources", nargs="+")
    parser.add_argument("target", type=Path)
    parser.add_argument("--user", required=True)
    either = parser.add_mutually_exclusive_group()
    either.add_argument("-f", "--force", action="store_true")
    either.add_argument("--backup")
    return parser


def tune():
    parser = argparse.ArgumentParser()
    parser.add_argument("files", nargs="*")
    parser.add_argument("-v", "--verbose", action="count", default=0)
    parser.add_argument("-d", dest="depth", action="count", default=2)
    parser.add_argument("-w", action="count")
    parser.add_argument("--cuda", action="store_false")
    parser.add_argument("--no-log", "-L", action="store_false")
    parser.add_argument("--fast", dest="speed", action="store_const", const=3, default=1)
    parser.add_argument("--slow", dest="speed", action="store_const", const="crawl")
    parser.add_argument("--sum", action="store_const", const="sum")
    parser.add_argument("--colour", nargs="?", const="auto", default="never")
    parser.add_argument("--limit", nargs="?", type=int)
    parser.add_argument("-I", action="append")
    parser.add_argument("--ids", "-n", nargs="+", type=int, default=[9])
    parser.add_argument("--more", action="extend", nargs="*")
    return parser


def show():
    parser = argparse.ArgumentParser()
    parser.add_argument("what", choices=["a", "b"])
    parser.add_argument("count", nargs="?", type=int, default=1)
    return parser
