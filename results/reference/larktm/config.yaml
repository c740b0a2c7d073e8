name: larktm
description: 'Zhang et al. 2015: the cost and scalability of strong atomicity with LarkTM'
parts:
- engine: native
  threads: [1, 2, 8]
  max_threads: 2
  duration: 30ms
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
  - {name: mutex, label: No barriers}
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM without a profile, threshold: 256, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: nontx, label: nontx, objects: 1024, steps: 64, work: 0, conflicting: 0.1%}
  - {name: nontx, label: nontx work=4, objects: 1024, steps: 64, work: 4, conflicting: 0.1%}
  - {name: nontx, label: nontx conflicting=10, objects: 1024, steps: 64, work: 0, conflicting: 10}
- engine: sim
  machine: opteron
  threads: [1, 2, 8]
  duration: 500us
  warmup: 2ms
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
  - {name: mutex, label: No barriers}
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM without a profile, threshold: 256, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: nontx, label: nontx, objects: 1024, steps: 64, work: 0, conflicting: 0.1%}
  - {name: nontx, label: nontx work=4, objects: 1024, steps: 64, work: 4, conflicting: 0.1%}
  - {name: nontx, label: nontx conflicting=10, objects: 1024, steps: 64, work: 0, conflicting: 10}
- engine: native
  threads: [2, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 300s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: larktm, label: Pure (counted), share_reads: false, timestamps: coarse, count_accesses: true, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid (counted), threshold: 256, read_profile: ../../../configs/larktm/native-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: true, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: large, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 5, paths: 128, seed: 0}
  - {name: intruder, label: intruder, size: large, attack_percent: 10, max_length: 128, flows: 1024, seed: 1}
  - {name: genome, label: genome, size: large, gene_length: 1024, segment_length: 64, segments: 262144}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 8192, sessions: 32768, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 8192, sessions: 32768, queries: 4, range_percent: 60, booking_percent: 90}
- engine: sim
  machine: opteron
  threads: [8]
  duration: 1ms
  warmup: 3ms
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
  - {name: larktm, label: Pure (counted), share_reads: false, timestamps: coarse, count_accesses: true, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid (counted), threshold: 256, read_profile: ../../../configs/larktm/base-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: true, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: intruder, label: intruder, size: base, attack_percent: 10, max_length: 4, flows: 2048, seed: 1}
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 300s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: seq, label: No STM}
  workloads:
  - {name: kmeans, label: kmeans low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: large, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 5, paths: 128, seed: 0}
  - {name: intruder, label: intruder, size: large, attack_percent: 10, max_length: 128, flows: 1024, seed: 1}
  - {name: genome, label: genome, size: large, gene_length: 1024, segment_length: 64, segments: 262144}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 8192, sessions: 32768, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 8192, sessions: 32768, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1, 2, 4, 8]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 300s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM, threshold: 256, read_profile: ../../../configs/larktm/native-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: plus, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: large, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 5, paths: 128, seed: 0}
  - {name: intruder, label: intruder, size: large, attack_percent: 10, max_length: 128, flows: 1024, seed: 1}
  - {name: genome, label: genome, size: large, gene_length: 1024, segment_length: 64, segments: 262144}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 8192, sessions: 32768, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 8192, sessions: 32768, queries: 4, range_percent: 60, booking_percent: 90}
- engine: sim
  machine: opteron
  threads: [1]
  duration: 1ms
  warmup: 3ms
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
  - {name: seq, label: No STM}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: intruder, label: intruder, size: base, attack_percent: 10, max_length: 4, flows: 2048, seed: 1}
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
- engine: sim
  machine: opteron
  threads: [1, 2, 4, 8]
  duration: 1ms
  warmup: 3ms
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
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM, threshold: 256, read_profile: ../../../configs/larktm/base-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: kmeans, label: kmeans high, size: base, contention: high, clusters: 15, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: intruder, label: intruder, size: base, attack_percent: 10, max_length: 4, flows: 2048, seed: 1}
  - {name: genome, label: genome, size: base, gene_length: 256, segment_length: 16, segments: 16384}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
  - {name: vacation, label: vacation high, size: base, contention: high, rows: 16384, sessions: 4096, queries: 4, range_percent: 60, booking_percent: 90}
- engine: native
  threads: [1]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 300s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: seq, label: No STM}
  workloads:
  - {name: kmeans, label: kmeans low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: large, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 5, paths: 128, seed: 0}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 8192, sessions: 32768, queries: 2, range_percent: 90, booking_percent: 98}
- engine: native
  threads: [1, 2, 4, 8, 16, 32, 64]
  max_threads: 2
  duration: 200ms
  warmup: 50ms
  commits: 0
  timeout: 300s
  trials: 6
  seed: 1
  pin: cores
  counters: []
  binding: inline
  profile: false
  allocator: pool
  algorithms:
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM, threshold: 256, read_profile: ../../../configs/larktm/native-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: plus, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 16384, dimensions: 24, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: large, scale: 14, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 96, height: 96, depth: 5, paths: 128, seed: 0}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 8192, sessions: 32768, queries: 2, range_percent: 90, booking_percent: 98}
- engine: sim
  machine: opteron
  threads: [1]
  duration: 1ms
  warmup: 3ms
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
  - {name: seq, label: No STM}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
- engine: sim
  machine: opteron
  threads: [1, 2, 4, 8]
  duration: 1ms
  warmup: 3ms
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
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM, threshold: 256, read_profile: ../../../configs/larktm/base-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
- engine: sim
  machine: opteron
  threads: [16, 32, 64]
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
  - {name: larktm, label: Pure LarkTM, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: larktm-hybrid, label: Hybrid LarkTM, threshold: 256, read_profile: ../../../configs/larktm/base-types.tsv, cost_ratio: 100, spin: 1us, share_reads: false, timestamps: coarse, count_accesses: false, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  - {name: mcrt-strong, label: Intel STM, spin: 1us, backoff: 200ns, max_backoff: 100us, stripe: 8, table_size: 1048576}
  workloads:
  - {name: kmeans, label: kmeans low, size: base, contention: low, clusters: 40, threshold: 0.05, normalize: true, binary: false, points: 2048, dimensions: 16, centers: 16, seed: 0}
  - {name: ssca2, label: ssca2, size: base, scale: 13, link_probability: 1, one_way_probability: 1, parallel_edges: 3, seed: 0}
  - {name: labyrinth, label: labyrinth, size: base, x_cost: 1, y_cost: 1, z_cost: 2, bend_cost: 1, width: 32, height: 32, depth: 3, paths: 96, seed: 0}
  - {name: vacation, label: vacation low, size: base, contention: low, rows: 16384, sessions: 4096, queries: 2, range_percent: 90, booking_percent: 98}
figures:
- name: figure-6
  title: 'Figure 6: overhead of strong atomicity, with nontx standing in for DaCapo'
  note: nontx is a synthetic loop over private and read-shared objects. These are not DaCapo's figures.
  kind: bars
  metric:
  - of: [time]
    label: overhead, %
  over: {algorithm: No barriers}
  scale: percent
  curves: [Pure LarkTM, Hybrid LarkTM without a profile, Intel STM]
  workloads: [nontx, nontx work=4, nontx conflicting=10]
- name: table-2
  title: 'Table 2: state transitions and transactions'
  note: Aborted transactions count once, however often they retry. Set-up is not counted.
  kind: table
  metric:
  - of: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh]
    label: Alloc or same state
  - of: [stats.upgrading]
    label: Upgrading
  - of: [stats.conflicting_exclusive, stats.conflicting_rd_sh]
    label: Conflicting
  - of: [stats.contended_reads, stats.contended_writes]
    label: Contended state
  - of: [commits]
    label: Committed
  - of: [stats.transactions_aborted]
    label: Aborted
  curves: [Pure (counted), Hybrid (counted)]
  workloads: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
- name: table-2b
  title: 'Table 2: Pure LarkTM''s transitions, in percent'
  kind: table
  metric:
  - of: [stats.allocations]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: Alloc
  - of: [stats.same_state_wr_ex]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: WrEx
  - of: [stats.same_state_rd_ex]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: RdEx
  - of: [stats.same_state_rd_sh]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: RdSh
  - of: [stats.upgrading]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: Upgrading
  - of: [stats.conflicting_exclusive]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: Excl to Excl
  - of: [stats.conflicting_rd_sh]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
    times: 100
    label: RdSh to WrEx
  curves: [Pure (counted)]
  workloads: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
- name: table-2c
  title: 'Table 2: Hybrid LarkTM''s transitions, in percent'
  kind: table
  metric:
  - of: [stats.allocations]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: Alloc
  - of: [stats.same_state_wr_ex]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: WrEx
  - of: [stats.same_state_rd_ex]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: RdEx
  - of: [stats.same_state_rd_sh]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: RdSh
  - of: [stats.upgrading]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: Upgrading
  - of: [stats.conflicting_exclusive]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: Excl to Excl
  - of: [stats.conflicting_rd_sh]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: RdSh to WrEx
  - of: [stats.contended_reads]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: Contended read
  - of: [stats.contended_writes]
    per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh, stats.contended_reads, stats.contended_writes]
    times: 100
    label: Contended write
  curves: [Hybrid (counted)]
  workloads: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
- name: figure-7
  title: 'Figure 7: speed-up on STAMP over one thread without STM'
  note: The inputs are far smaller than the paper's.
  over: {algorithm: No STM, threads: 1}
  mean: true
  threads: [1, 2, 4, 8]
  curves: [Pure LarkTM, Hybrid LarkTM, Intel STM]
  workloads: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
- name: figure-7b
  title: 'Section 6.3: slowdown on one thread'
  kind: bars
  metric:
  - of: [time]
  over: {algorithm: No STM}
  mean: true
  threads: [1]
  curves: [Pure LarkTM, Hybrid LarkTM, Intel STM]
  workloads: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
- name: figure-7c
  title: 'Figure 7(i): the geometric mean without labyrinth'
  over: {algorithm: No STM, threads: 1}
  mean: true
  threads: [1, 2, 4, 8]
  curves: [Pure LarkTM, Hybrid LarkTM, Intel STM]
  workloads: [kmeans low, kmeans high, ssca2, intruder, genome, vacation low, vacation high]
- name: figure-8
  title: 'Figure 8: speed-up over one thread without STM, on up to 64 threads'
  note: The inputs are far smaller than the paper's, and leave each of 64 threads little to do.
  over: {algorithm: No STM, threads: 1}
  curves: [Pure LarkTM, Hybrid LarkTM, Intel STM]
  workloads: [kmeans low, ssca2, labyrinth, vacation low]
claims:
- claim: Strong atomicity costs code without transactions about 38% (nontx stands in for DaCapo).
  paper: 38% on average over DaCapo and SPECjbb (section 6.2, figure 6)
  checks:
  - algorithm: [Pure LarkTM]
    workload: [nontx]
    threads: [2]
    metric:
      of: [time]
    over: {algorithm: No barriers}
    above: 1.253
    below: 1.57
- claim: Over 90% of Pure LarkTM's accesses take the fast path, in every program.
  paper: From 91.9% (intruder) to 99.995% (labyrinth3d), counting allocations (table 2, section 6.3)
  checks:
  - algorithm: [Pure (counted)]
    workload: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [8]
    metric:
      of: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh]
      per: [stats.allocations, stats.same_state_wr_ex, stats.same_state_rd_ex, stats.same_state_rd_sh, stats.upgrading, stats.conflicting_exclusive, stats.conflicting_rd_sh]
      times: 100
      label: alloc or same state, %
    above: 90
- claim: Hybrid LarkTM removes most conflicting transitions.
  paper: It "effectively eliminates most Octet conflicting transitions", often by an order of magnitude or more (section 6.3); on labyrinth3d it removes none (table 2)
  checks:
  - algorithm: [Hybrid (counted)]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [8]
    metric:
      of: [stats.conflicting_exclusive, stats.conflicting_rd_sh]
      label: conflicting
    over: {algorithm: Pure (counted)}
    below: 0.5
- claim: On one thread, Pure LarkTM slows STAMP less than Hybrid LarkTM does.
  paper: 1.34 times against 1.90 (section 6.3)
  checks:
  - algorithm: [Pure LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [1]
    above: {algorithm: Hybrid LarkTM}
- claim: On one thread, Hybrid LarkTM slows STAMP less than Intel STM does.
  paper: 1.90 times against 4.32 (section 6.3)
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [1]
    above: {algorithm: Intel STM}
- claim: On one thread, Pure LarkTM slows STAMP about 1.34 times.
  paper: 1.34 times (section 6.3)
  checks:
  - algorithm: [Pure LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [1]
    metric:
      of: [time]
    over: {algorithm: No STM}
    above: 0.893
    below: 2.01
- claim: On one thread, Hybrid LarkTM slows STAMP about 1.90 times.
  paper: 1.90 times (section 6.3)
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [1]
    metric:
      of: [time]
    over: {algorithm: No STM}
    above: 1.267
    below: 2.85
- claim: On one thread, Intel STM slows STAMP about 4.32 times.
  paper: 4.32 times, with 32 times on labyrinth3d (section 6.3)
  checks:
  - algorithm: [Intel STM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [1]
    metric:
      of: [time]
    over: {algorithm: No STM}
    above: 2.88
    below: 6.48
- claim: On one thread, Intel STM slows STAMP without labyrinth about 3.23 times.
  paper: 3.23 times (section 6.3)
  checks:
  - algorithm: [Intel STM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, intruder, genome, vacation low, vacation high]
    threads: [1]
    metric:
      of: [time]
    over: {algorithm: No STM}
    above: 2.153
    below: 4.845
- claim: At two threads, Hybrid LarkTM is already faster than Pure LarkTM.
  paper: '"Even for two threads, the hybrid version provides better performance on average" (section 6.3)'
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [2]
    above: {algorithm: Pure LarkTM}
- claim: At 8 threads, Hybrid LarkTM is faster than Pure LarkTM.
  paper: 1.52 times the speed of one thread without STM, against 1.08 (section 6.3, figure 7i)
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [8]
    above: {algorithm: Pure LarkTM}
- claim: At 8 threads, Hybrid LarkTM is faster than Intel STM.
  paper: 2.17 times as fast, or 1.55 without labyrinth3d (section 6.3, figure 7i)
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [8]
    above: {algorithm: Intel STM}
- claim: At 8 threads, Hybrid LarkTM is faster than one thread without STM.
  paper: 1.52 times as fast (section 6.3, figure 7i)
  checks:
  - algorithm: [Hybrid LarkTM]
    workload:
    - mean: [kmeans low, kmeans high, ssca2, labyrinth, intruder, genome, vacation low, vacation high]
    threads: [8]
    over: {algorithm: No STM, threads: 1}
    above: 1
- claim: Intel STM scales better than Pure LarkTM on genome, intruder and ssca2.
  paper: Pure LarkTM "does not scale as well as Intel STM" where many accesses conflict, "especially genome, intruder, and ssca2" (section 6.3)
  checks:
  - algorithm: [Intel STM]
    workload: [genome, intruder, ssca2]
    threads: [8]
    over: {threads: 1}
    above: {algorithm: Pure LarkTM}
- claim: The STMs usually stop scaling at 8 threads.
  paper: More than 8 threads "usually does not improve performance, and often performance degrades" (section 6.1, figure 8)
  checks:
  - algorithm: [Pure LarkTM, Hybrid LarkTM, Intel STM]
    workload: [kmeans low, ssca2, labyrinth, vacation low]
    threads: [16, 32, 64]
    over: {threads: 8}
    below: 1.2
    needed: 19
