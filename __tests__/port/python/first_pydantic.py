from typing import List, Optional

from pydantic import BaseModel, BaseSettings, Extra, Field


class Old(BaseModel):
    maybe: Optional[int]
    demanded: Optional[int] = Field(...)
    inferred = 5
    code: str = Field("a1", regex=r"[a-z]\d|x")
    items: List[int] = Field([1], min_items=1)

    class Config:
        extra = Extra.ignore
        allow_mutation = False


class Older(Old):
    inferred = 6


class Settings(BaseSettings):
    url: str = Field("none", env="database_url")

    class Config:
        env_prefix = "OLD_"
