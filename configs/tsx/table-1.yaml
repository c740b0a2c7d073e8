name: tsx-table-1
description: Yoo et al., table 1, hardware transactions begun and aborted in STAMP
threads: [1, 2, 4, 8]
algorithms:
  - {name: rtm, adaptive: off, label: tsx_naive}
workloads: [bayes, genome, intruder, kmeans, labyrinth, ssca2, vacation, yada]
parts:
  - {max_threads: max, trials: 6}
  - {engine: sim, machine: haswell, trials: 6}

claims:
  # Capacity aborts grow when threads share an L1, and are then most of the aborts.
  - claim: At 8 threads, genome is held back by capacity aborts.
    paper: >-
      Sharing the L1 cuts each thread's capacity (section 5.3); aborts rise from 68% at 4 threads
      to 99% at 8 (table 1)
    checks:
      - algorithm: tsx_naive
        workload: genome
        threads: 8
        metric: &per-commit
          {of: aborts_by_cause.htm_capacity, per: commits, label: capacity aborts per block}
        above: {threads: 4}
      - algorithm: tsx_naive
        workload: genome
        threads: 8
        metric: &of-aborts
          {of: aborts_by_cause.htm_capacity, per: aborts, times: 100, label: "capacity, % of aborts"}
        above: 50

  - claim: At 8 threads, vacation is held back by capacity aborts.
    paper: >-
      Sharing the L1 cuts each thread's capacity (section 5.3); aborts rise from 94% at 4 threads
      to a sampled 102% at 8 (table 1)
    checks:
      - {algorithm: tsx_naive, workload: vacation, threads: 8, metric: *per-commit, above: {threads: 4}}
      - {algorithm: tsx_naive, workload: vacation, threads: 8, metric: *of-aborts, above: 50}

  # L2 is the block that copies the grid and routes a path. The others only take and return work.
  - claim: labyrinth never elides its routing.
    paper: Its footprint is about 14 MB, and "the transactional executions consistently fail" (section 5.3)
    checks:
      - algorithm: tsx_naive
        workload: labyrinth
        threads: [2, 4, 8]
        metric:
          {of: site_stats.L2.htm_commits, per: answer.paths_requested, times: 100, label: "routes elided, %"}
        below: 1
