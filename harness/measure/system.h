/* Facts from /proc and /sys. Each comes from malloc, and is NULL if the system does not give it. */
#ifndef HARNESS_MEASURE_SYSTEM_H
#define HARNESS_MEASURE_SYSTEM_H

/* The value on the first line of the form "KEY: value"; with no key, the first line. */
char *system_field(const char *path, const char *key);

char *system_cpu_model(void);

/* From malloc, and never NULL. */
char *system_host_name(void);

#endif
