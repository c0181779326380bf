# Trees and command lines for record.py. A line is split at its spaces, unless it is a list.
groups:
  files:
    config: |
      defaults:
        - base
        - db: mysql
        - db@replica: sqlite
        - optional local: none
        - cache: null
        - plugin: [a, b]
        - optional tuned: ${db}_${db/engine}
        - _self_
        - experiment: null
      title: main
      db: { port: 1 }
    base: "{ title: base, seed: 1 }"
    db/mysql: "{ defaults: [engine: inno], driver: mysql, port: 3306 }"
    db/sqlite: "{ driver: sqlite }"
    db/maria: "{ defaults: [mysql, override engine: aria], driver: maria }"
    db/engine/inno: "{ pages: 16 }"
    db/engine/aria: "{ pages: 8 }"
    db/10: "{ driver: ten }"
    cache/redis: "# @package services.cache\nttl: 5"
    cache/late: "# A comment first.\n# @package _global_\nttl: 6"
    cache/empty: ""
    cache/rows: "[1, 2]"
    cache/broken: "# @package\nttl: 7"
    plugin/a: "{ a: 1, last: a }"
    plugin/b: "{ b: 1, last: b }"
    tuned/mysql_aria: "{ fast: true }"
    experiment/one: "\n#@package _global_\ndefaults:\n  - override /db: maria\n  - override /cache: redis\nseed: 2"
    experiment/deep/two: "# @package _global_\ndefaults: [one, /extra@more: x]\nseed: 3"
    experiment/twice: "defaults: [override /plugin@_global_.plugin: a, override /plugin@_global_.plugin: b]"
    extra/x: "{ x: 1 }"
  lines:
    - ""
    - db=maria
    - db=sqlite
    - db=sqlite ~tuned
    - db/engine=aria
    - db@replica=mysql db/engine@replica.engine=aria
    - db@nowhere=mysql
    - db=mysql.yaml ~tuned
    - db=10 ~tuned
    - db='10' ~tuned
    - db=null
    - db=nope
    - db=mysql,sqlite
    - db={port:2}
    - db=sqlite db=maria
    - +db=mysql
    - +db=sqlite
    - ++db=sqlite
    - +db@third=sqlite
    - ~db@replica
    - ~db@replica=sqlite
    - ~db@replica=mysql
    - ~db@replica=null
    - ~plugin
    - ~plugin=a
    - ~plugin=[a,b]
    - ~plugin/a
    - ~base
    - ~cache
    - ~extra
    - cache=redis
    - +cache=redis
    - cache=late
    - cache=empty
    - cache=rows
    - cache=broken
    - cache=../extra/x
    - cache=
    - plugin=[b,a]
    - plugin=a
    - plugin=[]
    - plugin=[a,a]
    - experiment=one
    - experiment=one db=mysql
    - experiment=deep/two
    - experiment=twice
    - extra=x
    - +extra=x +extra@_global_=x
    - +extra=[x]
    - +extra=x extra.x=2
    - seed@a=1
    - hydra.run.dir=out hydra/job_logging=none hydra.verbose=true +hydra.job.env_set.A=1
choices:
  files:
    config: |
      defaults:
        - model: ???
        - site: ${oc.env:OPTION,a}
        - zone: ${oc.env:NONE,a}
        - hydra: mine
        - override hydra/job_logging: disabled
      chosen: ${hydra:runtime.choices.model}
      all: ${hydra:runtime.choices}
      job: ${hydra:job.name}
      file: ${hydra:job.config_name}
    hydra/mine: "job: { name: 'job-${chosen}' }"
    model/a: "{ size: 1 }"
    model/loop: "defaults: [loop]"
    model/selves: "defaults: [_self_, _self_]"
    model/map: "defaults: { a: 1 }"
    model/blank: "defaults:"
    model/pair: "defaults: [{ a: x, b: y }]"
    model/word: "defaults: [maybe /site: a]"
    model/twice: "{ a: 1, a: 2 }"
    model/open: "{ a: '${b' }"
    model/inner: "{ a: '${hydra.job.name}' }"
    site/a: "{ a: 1 }"
    site/b: "{ b: 1 }"
    zone/a: "{ a: 1 }"
  lines:
    - ""
    - model=a
    - model=a hydra.job.name=other site=a
    - ~model chosen=none
    - model=loop
    - model=selves
    - model=map
    - model=blank
    - model=pair
    - model=word
    - model=twice
    - model=open
    - model=inner
values:
  files:
    config: |
      types: [1e-4, 1_000, 0x1F, 010, 1:30, yes, None, ~, 2024-01-05, "1", .5, .inf]
      base: &base { a: 1, b: 2 }
      merged: { c: 3, b: 4, <<: *base }
      rows: [{ n: 1 }, { n: 2 }]
      none: null
      half: 0.50
      key: a
      v: 0
      alias: ${source}
      source: { size: 2, twice: "${alias.size}${.size}" }
  lines:
    - ""
    - rows.1.n=5
    - rows.2.n=5
    - +rows.2=5
    - +rows.0.m=5
    - rows.-1.n=5
    - rows[0].n=5
    - ~rows.0
    - ~rows.0.n=1
    - ~rows.0.n=2
    - ~base={a:1,b:2}
    - ~none
    - +none=1
    - none.a=1
    - +none.a=1
    - base={a:5}
    - base={z:5}
    - +base={z:5}
    - base=[1]
    - rows={a:5}
    - +rows=[7]
    - alias.size=3
    - +alias.more=3
    - alias={size:3}
    - ~alias.size source.twice=1
    - v
    - =1
    - v=range(1,3)
    - v=choice(a)
    - v=sort([3,1,2]) key=sort(list=[a,b],reverse=true)
    - v=int(value=2.7) key=str(1e-5)
    - v=nothing(1)
    - v=${base.a}-${half}-${none}-${types.5}-${types.0}
    - v=x${base}${rows}
    - v='${base.${key}}'
    - v=${base.${key}}
    - v=${rows[1].n}
    - v=${base[a]}
    - v=${rows.-1}
    - v=${Base}
    - v=${SET}
    - v=${env:SET}
    - v=${v}
    - v=${..v}
    - v=\${base}
    - v='\\${base.a}'
    - v=${oc.env:SET}
    - v=${oc.env:NONE}
    - v=[${oc.env:NONE,true},${oc.env:NONE,1e-3},${oc.env:NONE,null},${oc.env:NONE,},${oc.env:NONE,[a,1]}]
    - v=${oc.env:NONE,a,b}
    - v=${oc.env:NONE,a=b}
    - v='${oc.decode:${oc.env:SET}}'
    - v=${oc.decode:'[1,a,null]'}
    - v=${oc.decode:null}
    - v=${oc.decode:1}
    - v=${oc.decode:''}
    - v=[${oc.select:base.a},${oc.select:nope},${oc.select:nope,7},${oc.select:none,7},${oc.select:half.a,7}]
    - v=${oc.select:key,7} key=???
    - v=${oc.select:key,7} key=${nope}
    - v=${oc.select:.half}
    - v=[${oc.dict.keys:base},${oc.dict.values:base}]
    - v=${oc.dict.keys:rows}
    - v=${now:%%}
    - v=${eval:1+1}
    - ["v= a b ", "key=[ a , b ]"]
    - ["v =1"]
    - ["v=${ base.a }"]
