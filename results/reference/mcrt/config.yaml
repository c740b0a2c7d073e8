name: mcrt
description: 'Ni et al. (2008): Intel''s STM against locks, and what quiescence and hinted barriers change'
parts:
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 60s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 1024, segment_length: 32, segments: 131072}
  - {name: kmeans, label: kmeans/low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 16384, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 16384, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 40ms
  warmup: 10ms
  commits: 0
  timeout: 60s
  trials: 9
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
- engine: sim
  machine: clovertown
  threads: [1, 2, 4, 8]
  duration: 1ms
  warmup: 4ms
  commits: 0
  timeout: 600s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: kmeans, label: kmeans/low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 60s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: bayes, label: bayes, size: plus, variables: 32, records: 4096, parent_attempts: 2, parent_percent: 20, seed: 1, insert_penalty: 2, max_parents: 2, quality: 1, removals: false}
  - {name: intruder, label: intruder, size: plus, attack_percent: 10, max_length: 16, flows: 4096, seed: 1}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 3, paths: 128, seed: 0}
  - {name: ssca2, label: ssca2, size: plus, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 9, seed: 0}
  - {name: yada, label: yada, size: plus, angle: 10, vertices: 10000, seed: 0}
- engine: sim
  machine: clovertown
  threads: [1, 2, 4, 8]
  duration: 1ms
  warmup: 3ms
  commits: 0
  timeout: 600s
  trials: 3
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: bayes, label: bayes, size: base, variables: 32, records: 1024, parent_attempts: 2, parent_percent: 20, seed: 1, insert_penalty: 2, max_parents: 2, quality: 1, removals: false}
  - {name: intruder, label: intruder, size: base, attack_percent: 10, max_length: 4, flows: 2048, seed: 1}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: yada, label: yada, size: base, angle: 20, vertices: 633, seed: 0}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 60s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: pSTM, mode: pessimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 1024, segment_length: 32, segments: 131072}
  - {name: kmeans, label: kmeans/low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 16384, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 16384, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 40ms
  warmup: 10ms
  commits: 0
  timeout: 60s
  trials: 9
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: pSTM, mode: pessimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
  - {name: locked-cells, label: locked-cells, side: 32, work: 8, lock_kind: mutex}
  - {name: locked-taskqueue, label: locked-taskqueue, tasks: 16, size: 16, remote: 10, work: 8, lock_kind: mutex}
- engine: sim
  machine: clovertown
  threads: [1, 8]
  duration: 1ms
  warmup: 4ms
  commits: 0
  timeout: 600s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: pSTM, mode: pessimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mutex, label: CGL}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: kmeans, label: kmeans/low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
  - {name: locked-cells, label: locked-cells, side: 32, work: 8, lock_kind: mutex}
  - {name: locked-taskqueue, label: locked-taskqueue, tasks: 16, size: 16, remote: 10, work: 8, lock_kind: mutex}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 60s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: plain quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: plain, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: off, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: lazy start, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: lazy-start, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: filtering, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: filter, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 1024, segment_length: 32, segments: 131072}
  - {name: kmeans, label: kmeans/low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 16384, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 16384, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 40ms
  warmup: 10ms
  commits: 0
  timeout: 60s
  trials: 9
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: plain quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: plain, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: off, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: lazy start, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: lazy-start, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: filtering, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: filter, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
- engine: sim
  machine: clovertown
  threads: [8]
  duration: 1ms
  warmup: 4ms
  commits: 0
  timeout: 600s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: plain quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: plain, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no quiescence, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: off, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: lazy start, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: lazy-start, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: filtering, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: filter, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: kmeans, label: kmeans/low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 60s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no hints, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: false, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 1024, segment_length: 32, segments: 131072}
  - {name: kmeans, label: kmeans/low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 8192, dimensions: 24, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 16384, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 16384, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 40ms
  warmup: 10ms
  commits: 0
  timeout: 60s
  trials: 9
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no hints, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: false, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
- engine: sim
  machine: clovertown
  threads: [1, 2, 4, 8]
  duration: 1ms
  warmup: 4ms
  commits: 0
  timeout: 600s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: mcrt, label: oSTM, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: true, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  - {name: mcrt, label: no hints, mode: optimistic, switch_after: 8, serial_undo: always, quiescence: both, hints: false, manager: backoff, stripe: 64, table_size: 1048576, waits: 4, backoff: 200ns, max_backoff: 100us}
  workloads:
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: kmeans, label: kmeans/low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans/high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: vacation, label: vacation/low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation/high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
  - {name: cells, label: cells, side: 32, work: 8}
  - {name: taskqueue, label: taskqueue, tasks: 16, size: 16, remote: 10, work: 8}
figures:
- name: figure-10
  title: 'Figure 10: scalability of the STM'
  note: cells stands in for fluidanimate and taskqueue for radiosity; they are not those programs.
  over: {algorithm: CGL, threads: 1}
  curves: [oSTM, CGL]
  workloads: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
- name: figure-10b
  title: 'Figure 10b: the same for the rest of STAMP'
  note: The paper's version of STAMP did not have these applications.
  over: {algorithm: CGL, threads: 1}
  curves: [oSTM, CGL]
  workloads: [bayes, intruder, labyrinth, ssca2, yada]
- name: figure-11
  title: 'Figure 11: optimistic and pessimistic STM, coarse and fine-grained locks'
  note: cells stands in for fluidanimate and taskqueue for radiosity; they are not those programs.
  kind: bars
  over: {algorithm: CGL, threads: 1}
  threads: [1, highest]
  curves:
  - oSTM
  - pSTM
  - CGL
  - {algorithm: locked-cells, label: FGL (cells)}
  - {algorithm: locked-taskqueue, label: FGL (taskqueue)}
  workloads: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
- name: figure-12
  title: 'Figure 12: optimisations for quiescence'
  note: 'cells stands in for fluidanimate and taskqueue for radiosity; they are not those programs. taskqueue privatizes, so it cannot run without quiescence.

    '
  kind: bars
  over: {algorithm: plain quiescence}
  threads: [highest]
  curves:
  - no quiescence
  - lazy start
  - filtering
  - {algorithm: oSTM, label: both}
  workloads: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
- name: figure-13
  title: 'Figure 13: hinted barriers'
  note: cells stands in for fluidanimate and taskqueue for radiosity; they are not those programs.
  over: {algorithm: no hints}
  scale: percent
  curves:
  - {algorithm: oSTM, workload: genome, label: genome}
  - {algorithm: oSTM, workload: kmeans/low, label: kmeans/low}
  - {algorithm: oSTM, workload: kmeans/high, label: kmeans/high}
  - {algorithm: oSTM, workload: vacation/low, label: vacation/low}
  - {algorithm: oSTM, workload: vacation/high, label: vacation/high}
  - {algorithm: oSTM, workload: cells, label: cells}
  - {algorithm: oSTM, workload: taskqueue, label: taskqueue}
claims:
- claim: At one thread, optimistic STM is at least as fast as pessimistic.
  paper: '"The pessimistic mode incurred slightly more overhead than the optimistic mode" (figure 11a)'
  checks:
  - algorithm: [oSTM]
    workload: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
    threads: [1]
    above: {algorithm: pSTM, times: 0.8}
- claim: At 8 threads, optimistic STM is at least as fast as pessimistic.
  paper: '"the optimistic mode outperforms the pessimistic mode" (section 5)'
  checks:
  - algorithm: [oSTM]
    workload: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
    threads: [8]
    above: {algorithm: pSTM, times: 0.8}
- claim: At 8 threads, pessimistic STM is close to optimistic on most workloads.
  paper: '"In most programs, pessimistic performs close or equal to optimistic" (figure 11b)'
  checks:
  - algorithm: [pSTM]
    workload: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
    threads: [8]
    above: {algorithm: oSTM, times: 0.8}
    needed: 4
- claim: At 8 threads, optimistic STM leads pessimistic most of all on genome and vacation/low.
  paper: '"in genome and vacation/low, pessimistic performs significantly worse" (figure 11b)'
  checks:
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: 1
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: {workload: kmeans/low}
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: {workload: kmeans/high}
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: {workload: vacation/high}
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: {workload: cells}
  - algorithm: [oSTM]
    workload: [genome, vacation/low]
    threads: [8]
    over: {algorithm: pSTM}
    above: {workload: taskqueue}
- claim: At 8 threads, STM beats a coarse lock.
  paper: '"at 8 threads STM performs better than coarse-grained locks" (figure 11b)'
  checks:
  - algorithm: [oSTM]
    workload: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells, taskqueue]
    threads: [8]
    above: {algorithm: CGL}
- claim: Quiescence costs 40% or more on several workloads.
  paper: '"over 150% in the case of barnes and 40% or more in 5 other workloads" (section 5.3)'
  checks:
  - algorithm: [no quiescence]
    workload: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells]
    threads: [8]
    over: {algorithm: plain quiescence}
    above: 1.4
    needed: 2
- claim: Lazy start and filtering together win back most of the cost of quiescence.
  paper: '"The combined optimizations gain back most of the overhead of quiescence" (section 5.3)'
  checks:
  - algorithm: [oSTM]
    workload:
    - mean: [genome, kmeans/low, kmeans/high, vacation/low, vacation/high, cells]
    threads: [8]
    over: {algorithm: plain quiescence}
    above:
      algorithm: no quiescence
      over: {algorithm: oSTM}
- claim: Read-for-write barriers speed up kmeans.
  paper: By 26% on kmeans/low and 43% on kmeans/high, at 8 threads (section 5.4)
  checks:
  - algorithm: [oSTM]
    workload: [kmeans/low, kmeans/high]
    threads: [8]
    over: {algorithm: no hints}
    above: 1
- claim: Read-for-write barriers speed up tiny transactions.
  paper: By 48% at 4 threads and 150% at 8, on fluidanimate (section 5.4)
  checks:
  - algorithm: [oSTM]
    workload: [cells]
    threads: [4, 8]
    over: {algorithm: no hints}
    above: 1
