description: "LarkTM figure 8: speed-up on four STAMP programs, 1 to 64 threads"
threads: [1, 2, 4, 8, 16, 32, 64]
algorithms:
  - {name: seq, label: No STM}
  - {name: larktm, label: Pure LarkTM}
  - {name: larktm-hybrid, label: Hybrid LarkTM}
  - {name: mcrt-strong, label: Intel STM}
workloads:
  - {name: kmeans, contention: low, label: kmeans low}
  - ssca2
  - labyrinth
  - {name: vacation, contention: low, label: vacation low}

claims:
  - claim: The STMs usually stop scaling at 8 threads.
    paper: >-
      More than 8 threads "usually does not improve performance, and often performance degrades"
      (section 6.1, figure 8)
    checks:
      - algorithm: [Pure LarkTM, Hybrid LarkTM, Intel STM]
        workload: [kmeans low, ssca2, labyrinth, vacation low]
        threads: [16, 32, 64]
        over: {threads: 8}
        below: 1.2
        needed: 19 # of 36
