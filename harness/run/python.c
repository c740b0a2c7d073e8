#include "harness/run/python.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/run/run.h"
#include "harness/util/alloc.h"
#include "harness/util/paths.h"
#include "harness/util/text.h"

const char *const plot_modules[] = {"matplotlib", "yaml", NULL};
const char *const compare_modules[] = {"numpy", "scipy", NULL};

/* Finding a module is far quicker than importing it. The current folder is not searched. */
static const char probe[] = "import sys; sys.path = [p for p in sys.path if p]\n"
                            "from importlib.util import find_spec\n"
                            "sys.exit(sys.version_info < (3, 9) or "
                            "not all(map(find_spec, sys.argv[1:])))";

static bool succeeds(const char *const *command, bool silently)
{
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL);
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        int nowhere = silently ? open("/dev/null", O_RDWR) : -1;
        for (int stream = STDIN_FILENO; nowhere >= 0 && stream <= STDERR_FILENO; stream++)
            dup2(nowhere, stream);
        if (getppid() == parent)
            execvp(command[0], (char *const *)command);
        _exit(EXIT_FAILURE);
    }
    int status;
    return pid > 0 && waitpid(pid, &status, 0) == pid && status == 0;
}

const char *python_with(const char *const *modules)
{
    const char *const candidates[] = {getenv("TMH_PYTHON"), "python3", "/usr/bin/python3"};
    for (size_t i = 0; i < TMH_COUNT_OF(candidates); i++)
        if (candidates[i] &&
            succeeds(text_lists_join(TMH_CHOICES(candidates[i], "-c", probe), modules), true))
            return candidates[i];
    return NULL;
}

/* Failing a Python with all the modules, one with the first will do, and then any: the work may not
 * need the rest, and if it does the script says which package to install. */
static const char **script_command(const char *const *modules, const char *const *arguments)
{
    const char *python = python_with(modules);
    if (!python)
        python = python_with(TMH_CHOICES(modules[0])) ?: python_with((const char *const[]){NULL});
    if (!python) {
        fprintf(stderr, "found no Python 3.9 or later; install python3, or set TMH_PYTHON\n");
        return NULL;
    }
    const char *script = keep(path_join(project_folder(), "plots/main.py"));
    setenv("TMH_PROGRAM", program_invocation_short_name, 1); /* for the script's messages */
    /* Cached bytecode would outlast an uninstall. */
    setenv("PYTHONDONTWRITEBYTECODE", "1", 1);
    return text_lists_join(TMH_CHOICES(python, script), arguments);
}

bool python_plot(const char *folder)
{
    const char **command = script_command(plot_modules, TMH_CHOICES("plot", "--", folder));
    return command && succeeds(command, false);
}

static int become_script(const char *const *modules, char **argv)
{
    const char **command = script_command(modules, (const char *const *)argv);
    if (command) {
        execvp(command[0], (char *const *)command);
        fprintf(stderr, "cannot run %s: %s\n", command[0], strerror(errno));
    }
    return EXIT_FAILURE;
}

int command_plot(int argc, char **argv)
{
    return become_script(plot_modules, argv);
}

int command_compare(int argc, char **argv)
{
    return become_script(compare_modules, argv);
}
