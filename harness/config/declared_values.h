/* The values that figures and claims are made of. Each reader gives its value in full, or NULL. */
#ifndef HARNESS_CONFIG_DECLARED_VALUES_H
#define HARNESS_CONFIG_DECLARED_VALUES_H

#include "harness/config/yaml_node.h"
#include "harness/plan/expand.h"

/* What may be named: lists of scalars. */
typedef struct {
    yaml_node *curves, *workloads, *measurements;
    tmh_error *error;
} declared_names;

/* The names in the parts that were written in the file `source`; in all parts if that is NULL. */
declared_names declared_names_of(const yaml_node *maps, const plan_part *parts, const char *source,
                                 tmh_error *error);

typedef const yaml_node *value_reader(const declared_names *names, const yaml_node *node,
                                      const char *key);

typedef enum {
    FIELD_REQUIRED = 1,
    FIELD_LIST = 2, /* one value may stand for a list of it */
} field_flag;

/* A table of these ends with a row that has no key. */
typedef struct {
    const char *key;
    value_reader *read;
    unsigned flags;
} declared_field;

yaml_node *read_fields(const declared_names *names, const yaml_node *node, const char *what,
                       const declared_field *fields);

const yaml_node *read_as_option(const declared_names *names, const yaml_node *node,
                                const tmh_option *option);

value_reader read_line, read_paragraph, read_number, read_thread_count, read_curve_label,
    read_workload_label, read_metric;

#endif
