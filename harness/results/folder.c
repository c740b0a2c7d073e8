#include "harness/results/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/util/paths.h"
#include "harness/util/text.h"

/* Marks a folder as a run's, holds the run's identity, and is locked while it runs. */
#define MARKER ".tmharness"

static const struct {
    const char *key, *difference;
} parts[IDENTITY_PARTS] = {
    [IDENTITY_CONFIG] = {"config", "config"},
    [IDENTITY_INPUTS] = {"inputs", "input file or simulated machine"},
    [IDENTITY_BUILD] = {"build", "build"},
    [IDENTITY_MACHINE] = {"machine", "machine, set of CPUs or LD_PRELOAD"},
};

bool write_text(int file, const char *text)
{
    for (size_t left = strlen(text); left;) {
        ssize_t written = write(file, text, left);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            text += written;
            left -= written;
        }
    }
    return true;
}

void folder_sync(const char *folder)
{
    int file = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file >= 0) {
        fsync(file);
        close(file);
    }
}

bool folder_has(const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    bool exists = path_exists(path);
    free(path);
    return exists;
}

bool folder_write(const char *folder, const char *name, const char *text, tmh_error *error)
{
    char *path = path_join(folder, name), *draft = text_format("%s/.%s.new", folder, name);
    int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    bool written =
        file >= 0 && write_text(file, text) && fdatasync(file) == 0 && rename(draft, path) == 0;
    if (!written) {
        tmh_fail(error, "cannot write %s: %s", path, strerror(errno));
        unlink(draft);
    }
    if (file >= 0)
        close(file);
    free(path);
    free(draft);
    return written;
}

bool folder_update(const char *folder, const char *name, const char *text, tmh_error *error)
{
    char *path = path_join(folder, name), *old_name = text_format("%s.old", name);
    char *before = path_exists(path) ? read_file(path, SIZE_MAX / 2, NULL, error) : NULL;
    bool current = before && strcmp(before, text) == 0;
    bool ok = current || ((!before || folder_write(folder, old_name, before, error)) &&
                          folder_write(folder, name, text, error));
    free(before);
    free(old_name);
    free(path);
    return ok;
}

static bool holds_only_marker(const char *folder)
{
    DIR *listing = opendir(folder);
    bool empty = listing != NULL;
    for (struct dirent *entry; empty && (entry = readdir(listing));)
        empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0 ||
                strcmp(entry->d_name, MARKER) == 0;
    if (listing)
        closedir(listing);
    return empty;
}

/* A POSIX lock, because trials' processes do not inherit one and it works over NFS. */
static bool lock(int marker, const char *path, const char *folder, tmh_error *error)
{
    struct stat held, named;
    bool locked = fcntl(marker, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0;
    if (!locked && errno != EACCES && errno != EAGAIN)
        return tmh_fail(error, "cannot lock %s: %s; choose another --out", path, strerror(errno));
    /* Between the opening and the locking, a fresh run may have moved the folder aside. */
    if (locked && fstat(marker, &held) == 0 && stat(path, &named) == 0 &&
        held.st_ino == named.st_ino)
        return true;
    return tmh_fail(error, "%s is in use by another run; wait for it, or choose another --out",
                    folder);
}

static int open_marker(const char *folder, tmh_error *error)
{
    if (!make_folders(folder, error))
        return -1;
    if (!holds_only_marker(folder) && !folder_has(folder, MARKER)) {
        tmh_fail(error,
                 "%s is not empty and is not a run's folder (it has no " MARKER " file); "
                 "give --out a new or empty folder",
                 folder);
        return -1;
    }
    char *path = path_join(folder, MARKER);
    int marker = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (marker < 0) {
        tmh_fail(error, "cannot write in %s: %s; choose another --out", folder, strerror(errno));
    } else if (!lock(marker, path, folder, error)) {
        close(marker);
        marker = -1;
    }
    free(path);
    return marker;
}

static char *identity_line(const run_identity *identity, identity_part part)
{
    return text_format("%s %016" PRIx64 "\n", parts[part].key, identity->digests[part]);
}

static bool write_identity(int marker, const char *folder, const run_identity *identity,
                           tmh_error *error)
{
    bool written = ftruncate(marker, 0) == 0;
    for (identity_part part = 0; written && part < IDENTITY_PARTS; part++) {
        char *line = identity_line(identity, part);
        written = write_text(marker, line);
        free(line);
    }
    return (written && fdatasync(marker) == 0) ||
           tmh_fail(error, "cannot write in %s: %s", folder, strerror(errno));
}

static bool check_identity(int marker, const char *folder, const run_identity *identity,
                           tmh_error *error)
{
    char found[512] = "";
    if (read(marker, found, sizeof found - 1) < 0)
        return tmh_fail(error, "cannot read %s/" MARKER ": %s", folder, strerror(errno));
    for (identity_part part = 0; part < IDENTITY_PARTS; part++) {
        char *line = identity_line(identity, part);
        bool same = strstr(found, line) != NULL;
        free(line);
        if (!same)
            return tmh_fail(error,
                            "%s holds a run with a different %s; choose another --out, or add "
                            "--fresh to move that run aside",
                            folder, parts[part].difference);
    }
    return true;
}

/* The old folder is renamed whole, so no interruption can leave half a run in each place. */
static bool move_aside(const char *folder, tmh_error *error)
{
    char *from = path_absolute(folder), *to = NULL, *here = path_absolute(".");
    char *inside = text_format("%s/", from);
    for (unsigned number = 1; !to || path_exists(to); number++) {
        free(to);
        to = text_format("%s.old-%u", from, number);
    }
    bool moved = false;
    if (strcmp(here, from) == 0 || text_starts_with(here, inside))
        tmh_fail(error, "--fresh cannot move %s aside from within it; change folder first", from);
    else if (rename(from, to) != 0)
        tmh_fail(error, "cannot move %s aside: %s; choose another --out", from, strerror(errno));
    else
        moved = make_folders(from, error);
    if (moved)
        fprintf(stderr, "The earlier run is now in %s\n", to);
    free(from);
    free(to);
    free(here);
    free(inside);
    return moved;
}

int folder_claim(const char *folder, const run_identity *identity, bool fresh, tmh_error *error)
{
    int marker = open_marker(folder, error);
    if (marker < 0)
        return -1;
    bool unused = holds_only_marker(folder);
    if (fresh && !unused) {
        bool moved = move_aside(folder, error);
        close(marker);
        return moved ? folder_claim(folder, identity, false, error) : -1;
    }
    if ((unused ? write_identity : check_identity)(marker, folder, identity, error))
        return marker;
    close(marker);
    return -1;
}
