description: "LarkTM table 2: accesses by state transition, commits and aborts, on STAMP"
threads: [2, 8]
algorithms:
  - {name: larktm, count_accesses: on, label: Pure (counted)}
  - {name: larktm-hybrid, count_accesses: on, label: Hybrid (counted)}
workloads:
  - {name: kmeans, contention: low, label: kmeans low}
  - {name: kmeans, contention: high, label: kmeans high}
  - ssca2
  - labyrinth
  - intruder
  - genome
  - {name: vacation, contention: low, label: vacation low}
  - {name: vacation, contention: high, label: vacation high}

claims:
  - claim: Over 90% of Pure LarkTM's accesses take the fast path, in every program.
    paper: "From 91.9% (intruder) to 99.995% (labyrinth3d), counting allocations (table 2, section 6.3)"
    checks:
      - algorithm: Pure (counted)
        workload: &all [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low,
                        vacation high]
        threads: 8
        metric:
          of: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex,
               stats.same_state_rd_sh]
          per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex,
                stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive,
                stats.conflicting_rd_sh]
          times: 100
          label: alloc or same state, %
        above: 90

  - claim: Hybrid LarkTM removes most conflicting transitions.
    paper: >-
      It "effectively eliminates most Octet conflicting transitions", often by an order of magnitude
      or more (section 6.3); on labyrinth3d it removes none (table 2)
    checks:
      - algorithm: Hybrid (counted)
        workload: {mean: *all}
        threads: 8
        metric: {of: [stats.conflicting_exclusive, stats.conflicting_rd_sh], label: conflicting}
        over: {algorithm: Pure (counted)}
        below: 0.5
