# Spear et al. (2009), figure 7 and section 5.2.
name: patient-figure-7
description: "Spear et al., figure 7: ways to keep a rehashing thread from starving"
claims:
  # The table's size measures the rehasher's progress: each rehash doubles it, and the work.
  - claim: A rehasher without priority starves.
    paper: >-
      Section 5.2: "If the rehash thread also runs with priority 0, it starves (not shown)".
    checks:
      - algorithm: Bloom-fixed
        workload: exthash ordinary
        threads: 17
        metric: answer.final_buckets
        below: {workload: exthash priority, times: 0.01}
  - claim: A rehasher with priority matches an inevitable one.
    paper: >-
      Section 5.2: priority offers competitive performance, "matching the throughput of inevitability".
    checks:
      - algorithm: [Bloom-fixed, VisRead-fixed]
        workload: exthash priority
        threads: [2, 3, 5, 9, 17, 32]
        above: {algorithm: Bloom-fixed, workload: exthash inevitable, times: 0.8}
