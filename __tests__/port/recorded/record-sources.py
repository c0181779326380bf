"""Records what the settings of ../python/sources.py make of an environment and a .env file, beyond their defaults.

    python -B record-sources.py > sources.jsonl
"""
import json
import os
import pathlib
import shlex
import sys
import tempfile

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "python"))
os.environ.clear()
import sources

# The environment, and after a ";" the lines of .env.
CASES = {
    "Plain": """|REGION=None|REGION=|DB_HOST=x|DB__HOST=x|NAME_FILE=/none|;OTHER=1|OTHER=1|STAGE=env;STAGE=file URL=${STAGE}
    |_ID=7|ID=7|OLD_TOKEN=env;NEW_TOKEN=file|OLD_TOKEN=a NEW_TOKEN=b|TOKEN=x|HOSTS=a,b|'HOSTS=["a"]'|'DB={"login":"l","other":1}'
    |'DB={"user_name":"n"}'|'DB={"userName":"n"}'|CODE=#5#|CODE=5|CODE=true|'CODE=["a"]'|CODE=null|SIZE=#5|SIZE=5|SIZE=None|SIZE=""",
    "Deep": """|APPREGION=void|APP_REGION=x|APPDB__LOGIN=l|APPDB__OTHER=1|CACHE_SIZE=5|CACHE_SIZE=5 APPCACHE__TTL=6|CACHE_TTL=5 APPCACHE__TTL=6
    |APPCACHE__OTHER=1|APPWEIGHTS__B=2|;OTHER=1 APPREGION=f""",
    "Camel": "|MAXWORKERS=2|APP_MAX_WORKERS=2|MAX_WORKERS=2|S3BUCKET2X=x|ZONE=z|REGION=z",
    "Pascal": "|MaxWorkers=2|MAXWORKERS=2",
    "Exact": "|App_T_max=2|APP_T_MAX=2|App_DEBUG=1|App_debug=1|App_name=",
    "Own": "|X_NAME=a|APP_NAME=b|X_NAME=a APP_NAME=b|NAME=c",
}

os.chdir(tempfile.mkdtemp())
lines = []
for name, text in CASES.items():
    first = {}
    for case in text.split("|"):
        variables, _, dotenv = case.partition(";")
        environment = dict(word.split("=", 1) for word in shlex.split(variables))
        dotenv = "\n".join(dotenv.split())
        pathlib.Path(".env").write_text(dotenv)
        os.environ.clear()
        os.environ.update(environment)
        try:
            found = getattr(sources, name)().model_dump()
        except ValueError:
            found = None
        changes = found and {key: value for key, value in found.items() if key not in first or first[key] != value}
        first = first or found
        lines.append(json.dumps([name, environment, dotenv, changes], separators=(",", ":")))
print("\n".join(lines))
