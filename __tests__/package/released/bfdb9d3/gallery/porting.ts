// What `npx validated-descriptors port settings.py` does. The command is asynchronous, so this example comes last.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { run } from "../lib/port/command";

const PYTHON = `import socket
from datetime import timedelta
from typing import Literal

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict

class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SHOP_", env_file=".env")

    log_level: Literal["debug", "info"] = "info"
    max_workers: int = Field(4, ge=1, le=16, description="How many orders run at once.")
    session_length: timedelta = timedelta(hours=8)
    api_token: SecretStr
    host_name: str = socket.gethostname()
`;

async function main(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "gallery-"));
  try {
    writeFileSync(join(folder, "settings.py"), PYTHON);
    const { stdout, stderr, status } = await run(["port", join(folder, "settings.py")]);
    console.log(`${PYTHON}\n$ npx validated-descriptors port settings.py\n\n${stdout}`);
    console.log(`${stderr.replaceAll(folder + sep, "")}The exit status is ${status}, since a TODO is left.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void main();
