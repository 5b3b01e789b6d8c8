# Less monitoring, for workers that only run evencut. Point DASK_CONFIG at this file wherever a
# scheduler or a worker starts.
distributed:
  admin:
    tick: {interval: 1s}
    system-monitor: {interval: 5s}
  worker:
    profile: {enabled: false}
    memory: {monitor-interval: 2s}
  nanny:
    # With Dask's threshold, each subproblem's memory goes back to the system and is asked for again.
    pre-spawn-environ: {MALLOC_TRIM_THRESHOLD_: null}
