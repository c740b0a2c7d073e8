#include "harness/machine/calibrate.h"

#include <hwloc.h>
#include <math.h>
#include <tmharness/htm.h>
#include <unistd.h>

#include "harness/machine/figures.h"
#include "harness/machine/probes.h"
#include "harness/measure/line_latency.h"

/* What is not found out keeps this preset's figure. */
#define STARTING_POINT "haswell"

enum {
    MOST_BYTES_PROBED = 256 << 20,
    LATENCY_TRIES = 5
};

typedef struct {
    sim_machine machine;
    const char *origins[sizeof(sim_machine)]; /* by a figure's offset */
} findings;

#define FOUND(self, field, value, origin) \
    ((self)->machine.field = (value),     \
     (self)->origins[(char *)&(self)->machine.field - (char *)&(self)->machine] = (origin))
#define REPORTED(self, field, value) FOUND(self, field, value, "reported by the system")
#define MEASURED(self, field, nanoseconds) \
    FOUND(self, field, fmax(1, (nanoseconds) * (self)->machine.clock_ghz), "measured")

/* Rounds the size down to what the model can hold. */
static void report_geometry(findings *self, unsigned level, double size, long ways)
{
    if (size < 4096 || ways < 1 || ways > 64)
        return;
    unsigned set_size = (unsigned)ways * self->machine.line_size;
    unsigned sets = (unsigned)fmin(size, 1 << 30) / set_size;
    REPORTED(self, caches[level].ways, (unsigned)ways);
    REPORTED(self, caches[level].size, set_size * (level ? sets : 1u << (int)log2(sets)));
}

static void read_cache(findings *self, const topology *host, unsigned level)
{
    static const hwloc_obj_type_t types[] = {HWLOC_OBJ_L1CACHE, HWLOC_OBJ_L2CACHE,
                                             HWLOC_OBJ_L3CACHE};
    static const int names[][2] = {{_SC_LEVEL1_DCACHE_SIZE, _SC_LEVEL1_DCACHE_ASSOC},
                                   {_SC_LEVEL2_CACHE_SIZE, _SC_LEVEL2_CACHE_ASSOC},
                                   {_SC_LEVEL3_CACHE_SIZE, _SC_LEVEL3_CACHE_ASSOC}};
    sim_machine *machine = &self->machine;
    machine_cache *cache = &machine->caches[level];
    hwloc_obj_t object = hwloc_get_obj_by_type(host->handle, types[level], 0);
    cache->cores = level == 2 ? machine->cores_per_socket : 1;
    if (!object) { /* as in some virtual machines */
        report_geometry(self, level, (double)sysconf(names[level][0]), sysconf(names[level][1]));
        return;
    }
    report_geometry(self, level, (double)object->attr->cache.size,
                    object->attr->cache.associativity);
    int cores =
        hwloc_get_nbobjs_inside_cpuset_by_type(host->handle, object->cpuset, HWLOC_OBJ_CORE);
    if (level && cores > 0 && machine->cores_per_socket % cores == 0 &&
        cores % cache[-1].cores == 0)
        REPORTED(self, caches[level].cores, (unsigned)cores);
}

static void read_shape(findings *self, const topology *host)
{
    unsigned sockets = (unsigned)fmin(fmax(1, host->packages), MACHINE_MAX_CORES);
    unsigned cores = (unsigned)fmin(host->cores, MACHINE_MAX_CORES);
    REPORTED(self, sockets, sockets);
    REPORTED(self, cores_per_socket, (unsigned)fmax(1, floor((double)cores / sockets)));
    REPORTED(self, threads_per_core, host->cpus / host->cores);
    REPORTED(self, htm, tmh_htm_obstacle() == NULL);
    for (unsigned level = 0; level < MACHINE_CACHE_LEVELS; level++)
        read_cache(self, host, level);
}

static void measure_core(findings *self)
{
    const machine_cache *caches = self->machine.caches;
    FOUND(self, clock_ghz, 1 / probe(PROBE_CYCLE), "measured");
    MEASURED(self, block, probe(PROBE_BLOCK));
    MEASURED(self, atomic, probe(PROBE_ATOMIC));
    MEASURED(self, fence, probe(PROBE_FENCE));
    MEASURED(self, pause, probe(PROBE_PAUSE));
    MEASURED(self, clock_read, probe(PROBE_CLOCK_READ));
    MEASURED(self, system_call, probe(PROBE_SYSTEM_CALL));
    MEASURED(self, caches[0].latency, probe_load(caches[0].size / 2));
    MEASURED(self, caches[1].latency, probe_load(caches[1].size / 2));
    MEASURED(self, caches[2].latency,
             probe_load((size_t)fmin(4.0 * caches[1].size, caches[2].size / 2.0)));
    MEASURED(self, memory_latency, probe_load(MOST_BYTES_PROBED));
}

/* Handing a word over takes two transfers: the writer's invalidation, and the reader's miss. */
static bool measure_transfer(const topology *host, unsigned cpu, double *nanoseconds,
                             tmh_error *error)
{
    for (int try = 0; try < LATENCY_TRIES; try++)
        if (line_latency(host, host->order[PIN_CORES][0], cpu, nanoseconds, error)) {
            *nanoseconds /= 2;
            return true;
        }
    fprintf(stderr, "warning: a transfer time is left as an estimate: %s\n", error->message);
    return false;
}

static void measure_between_cores(findings *self, const topology *host)
{
    sim_machine *machine = &self->machine;
    const unsigned *cores = host->order[PIN_CORES];
    unsigned last_in_socket = machine->cores_per_socket - 1;
    tmh_error error;
    double time;
    if (last_in_socket && measure_transfer(host, cores[last_in_socket], &time, &error))
        MEASURED(self, transfer_socket, time);
    machine->transfer_l2 = machine->transfer_socket;
    machine->transfer_remote = 2 * machine->transfer_socket;
    if (machine->caches[1].cores > 1 && measure_transfer(host, cores[1], &time, &error))
        MEASURED(self, transfer_l2, time);
    if (machine->sockets > 1 && measure_transfer(host, host->order[PIN_SCATTER][1], &time, &error))
        MEASURED(self, transfer_remote, time);
    time = host->cores > 1 ? probe_wake(host, cores[1]) : 0;
    if (time > 0)
        MEASURED(self, wake_latency, time - machine->system_call / machine->clock_ghz);
}

static void print_findings(const findings *self, FILE *out)
{
    fputs("# Written by \"tmharness doctor --calibrate\". Times are in cycles.\nname: host\n", out);
    for (size_t i = 0; i < MACHINE_FIGURES; i++) {
        const machine_figure *figure = &machine_figures[i];
        double value = machine_figure_get(&self->machine, figure);
        int width = figure->option.type == TMH_OPTION_BOOL
                        ? fprintf(out, "%s: %s", figure->option.name, value ? "true" : "false")
                        : fprintf(out, "%s: %.*f", figure->option.name,
                                  value < 100 && value != floor(value) ? 2 : 0, value);
        fprintf(out, "%*s # %s\n", width < 25 ? 25 - width : 0, "",
                self->origins[figure->offset] ?: "estimate");
    }
}

bool calibrate(const topology *host, FILE *out, tmh_error *error)
{
    findings self = {0};
    if (!host->is_real)
        return tmh_fail(error, "hwloc describes another machine, which cannot be measured; "
                               "unset HWLOC_SYNTHETIC and HWLOC_XMLFILE");
    if (!machine_load(&self.machine, STARTING_POINT, error) ||
        !topology_pin(host, (int)host->order[PIN_CORES][0], error))
        return false;
    read_shape(&self, host);
    measure_core(&self);
    measure_between_cores(&self, host);
    if (!machine_check(&self.machine, error))
        return false;
    print_findings(&self, out);
    return true;
}
