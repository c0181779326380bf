from pathlib import Path

from pydantic import AliasChoices, Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Cache(BaseSettings, env_prefix="PORTED_CACHE_"):
    size: int = 1


class Common(BaseSettings):
    model_config = SettingsConfigDict(env_file=(".env", ".env.local"), env_ignore_empty=True, extra="ignore")


class Settings(Common):
    model_config = SettingsConfigDict(env_prefix="APP_", env_file_encoding="utf-8")
    API_V1_PATH: str = "/v1"
    port: int = "8080"
    data_dir: Path = Path("data")
    url: str = Field("none", validation_alias=AliasChoices("database_url", "db_url"))
    origins: list[str] | str = []
    cache: Cache = Field(default_factory=Cache)
