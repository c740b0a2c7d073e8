name: tsx-figure-2
description: Yoo et al., figure 2, STAMP under one monitor, plain, biased and elided
threads: [1, 2, 4, 8]
algorithms:
  - {name: monitor, label: noopt}
  - {name: monitor-biased, label: bl}
  - {name: rtm, adaptive: off, label: tsx_naive}
workloads: [bayes, genome, intruder, kmeans, labyrinth, ssca2, vacation, yada]
parts:
  - {max_threads: max, trials: 6}
  - {engine: sim, machine: haswell, trials: 6}

figures:
  - name: figure-2
    title: "Figure 2: STAMP under one monitor"
    metric: time
    over: {algorithm: noopt, threads: 1}

claims:
  - claim: Monitors, plain or biased, do not scale on STAMP.
    paper: They gain only on kmeans at 2 and 4 threads, and ssca2 at 2 (section 5.3, figure 2)
    checks:
      - algorithm: [noopt, bl]
        workload: [bayes, genome, intruder, labyrinth, vacation, yada]
        threads: [2, 4, 8]
        over: {threads: 1}
        below: 1.2
      - {algorithm: [noopt, bl], workload: kmeans, threads: 8, over: {threads: 1}, below: 1.2}
      - {algorithm: [noopt, bl], workload: ssca2, threads: [4, 8], over: {threads: 1}, below: 1.2}

  - claim: With elision, kmeans scales to 8 threads.
    paper: '"kmeans and ssca2 scale up to 8 threads" (section 5.3, figure 2)'
    checks:
      - {algorithm: tsx_naive, workload: kmeans, threads: 8, above: {threads: 4}}

  - claim: With elision, ssca2 scales to 8 threads.
    paper: '"kmeans and ssca2 scale up to 8 threads" (section 5.3, figure 2)'
    checks:
      - {algorithm: tsx_naive, workload: ssca2, threads: 8, above: {threads: 4}}

  - claim: With elision, genome scales to 4 threads and stops there.
    paper: It scales "up to 4 threads, but not with 8 threads" (section 5.3, figure 2)
    checks:
      - {algorithm: tsx_naive, workload: genome, threads: 4, above: {threads: 2}}
      - {algorithm: tsx_naive, workload: genome, threads: 8, below: {threads: 4, times: 1.2}}

  - claim: With elision, vacation scales to 4 threads and stops there.
    paper: It scales "up to 4 threads, but not with 8 threads" (section 5.3, figure 2)
    checks:
      - {algorithm: tsx_naive, workload: vacation, threads: 4, above: {threads: 2}}
      - {algorithm: tsx_naive, workload: vacation, threads: 8, below: {threads: 4, times: 1.2}}
