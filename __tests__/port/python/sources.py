from typing import Optional

from pydantic import AliasChoices, BaseModel, ConfigDict, Field, field_validator
from pydantic.alias_generators import to_camel, to_pascal
from pydantic_settings import BaseSettings, SettingsConfigDict


class Db(BaseModel):
    model_config = ConfigDict(populate_by_name=True)
    host: str = "h"
    user_name: str = Field("u", alias="login")


class Plain(BaseSettings, env_file=".env"):
    region: str | None = None
    name: str = "n"
    stage: str = "dev"
    url: str = ""
    db: Db = Db()
    id: str = Field("i", alias="_id")
    token: str = Field("t", validation_alias=AliasChoices("new_token", "old_token"))
    hosts: list[str] = []
    code: str = "c"
    size: Optional[int] = None

    @field_validator("code", "size", mode="before")
    @classmethod
    def trimmed(cls, v):
        return v.strip("#") if isinstance(v, str) else v


class Cache(BaseSettings, env_prefix="CACHE_"):
    size: int = 1
    ttl: int = 2


class Deep(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="APP", env_nested_delimiter="__", env_file=".env", extra="ignore", env_parse_none_str="void")
    region: str | None = "r"
    db: Db = Db(host="d")
    cache: Cache = Field(default_factory=Cache)
    weights: dict[str, int] = {"a": 1}


class Camel(BaseSettings, env_prefix="APP_", alias_generator=to_camel):
    max_workers: int = 1
    s3_bucket2x: str = "b"
    region: str = Field("r", alias="ZONE")


class Pascal(BaseSettings, alias_generator=to_pascal, case_sensitive=True):
    max_workers: int = 1


class Exact(BaseSettings, env_prefix="App_", case_sensitive=True, env_ignore_empty=True):
    T_max: int = 1
    DEBUG: bool = False
    name: str = "n"


class Own(BaseSettings, env_prefix="APP_", alias_generator=lambda name: "x_" + name, populate_by_name=True):
    name: str = "n"
