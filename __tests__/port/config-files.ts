/** Configuration files by name. Every secret in them has "tulip" in it. */
export const CONFIG_FILES: Record<string, string> = {
  "base.yaml": `
# How many at once.
batch_size: 64
lr: 1e-4
python: 3.10
code: "007"
shuffle: no
seed: 12345678901234567890
steps: (10, 20)
resume: null
class: "\`{x} */"
constructor: 1
T: 1
t: 2
mixed: [1, 2.5, auto]
routes: { /a: 1, /b: 2 }
layers:
  - { kind: conv, size: 3 }
  - { kind: pool }
db: { name: app, port: 5432 }
`,
  "run.yaml": "_BASE_: base.yaml\ndb: { port: 6432 }\nout: runs/${db.name}\ninput: ???\n",
  "app.json": '{ "$schema": "x", "@type": "a", "rate": 1.0, "on": "true", "empty": {}, "2d": [[1], [2]] }',
  "app.toml": 'since = 2020-01-02T03:00:00Z\n[server.http]\nport = 80\n[[workers]]\nname = "a"\n',
  ".toolrc":
    "[DEFAULT]\nroot = /srv\n[app:main]\nignore = E1, E2\nplugins =\n  a\n  b\ndir = %(root)s/a\nshare = 5%%\nlog.level = 2\nverbose\n",
  "model.cfg": '[a]\nname = "x"\nwidth = 8\nrows = [1, 2]\n[a.b]\nwidth = ${a.width}\n',
  ".env": "PORT=80\nDEBUG=False\nEMPTY=\nDB_PASSWORD=tulip-1\nLINK=db/${DB_PASSWORD}\nHOME_DIR=${HOME:-none}\n",
  "secrets.yaml": `
# It was tulip-0.
password: &shared tulip-1
copy: *shared
githubToken: tulip-2
API_KEY: tulip-3
pin: 4711
url: postgres://app:tulip-4@db/app
connection: Server=db;Password=tulip-5
credentials: { user: tulip-6, more: [tulip-7] }
api_tokens: [tulip-8]
accounts: [{ user: a, passwd: tulip-9 }]
variables: [{ name: DB_SECRET, value: tulip-10 }]
by_host: { 10.0.0.1: { secret: tulip-11 } }
# old_password: tulip-12
max_tokens: 512
password_min_length: 8
use_token: true
`,
  "doubtful.ini": "[a]\nport = 80 ; the usual one\n",
  "orphan.yaml": "extends: gone.yaml\nhost: !lookup name\nurl: ${nowhere}\n",
};
