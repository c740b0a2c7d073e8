#include "harness/cluster/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/util/alloc.h"
#include "harness/util/text.h"

/* The tool ends with this program, so that it cannot act after the folder's lock is gone. */
static TMH_NORETURN void become_tool(const char *const *command, pid_t parent, int output,
                                     int complaints)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(complaints, STDERR_FILENO);
    if (getppid() == parent)
        execvp(command[0], (char *const *)command);
    fputs(errno == ENOENT ? "it is not on the PATH" : strerror(errno), stderr);
    _exit(EXIT_FAILURE);
}

/* Closes the file. */
static char *take_contents(int file)
{
    off_t size = lseek(file, 0, SEEK_END);
    char *text = must_alloc(size > 0 ? size + 1 : 1, 1);
    if (size > 0 && pread(file, text, size, 0) < 0)
        *text = '\0';
    if (file >= 0)
        close(file);
    return text;
}

char *tool_run(const char *const *command, tmh_error *error)
{
    int output = memfd_create("output", MFD_CLOEXEC), status = 0;
    int complaints = memfd_create("complaints", MFD_CLOEXEC);
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL);
    pid_t parent = getpid(), pid = output >= 0 && complaints >= 0 ? fork() : -1;
    if (pid == 0)
        become_tool(command, parent, output, complaints);
    bool ran = (pid > 0 && waitpid(pid, &status, 0) == pid) ||
               tmh_fail(error, "cannot run %s: %s", command[0], strerror(errno));

    char *printed = take_contents(output), *complaint = take_contents(complaints);
    if (ran && status == 0) {
        fputs(complaint, stderr);
    } else {
        if (ran)
            tmh_fail(error, "%s failed: %s", command[0],
                     *complaint ? text_trim(complaint) : "it did not say why");
        free(printed);
        printed = NULL;
    }
    free(complaint);
    return printed;
}
