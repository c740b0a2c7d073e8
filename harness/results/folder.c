#include "harness/results/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/util/alloc.h"
#include "harness/util/paths.h"
#include "harness/util/text.h"

/* Marks a folder as a run's, holds the run's manifest, and is locked while it runs. */
#define MARKER ".tmharness"

enum {
    LONGEST_MANIFEST = 512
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

bool folder_is_unused(const char *folder)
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

int folder_lock(const char *folder, tmh_error *error)
{
    if (!make_folders(folder, error))
        return -1;
    if (!folder_is_unused(folder) && !folder_has(folder, MARKER)) {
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

bool folder_stamp(int marker, const char *folder, const run_manifest *manifest, tmh_error *error)
{
    return (ftruncate(marker, 0) == 0 && write_text(marker, keep(manifest_text(manifest))) &&
            fdatasync(marker) == 0) ||
           tmh_fail(error, "cannot write in %s: %s", folder, strerror(errno));
}

bool folder_is_stamped(int marker)
{
    struct stat status;
    return fstat(marker, &status) != 0 || status.st_size > 0;
}

static bool read_manifest(int marker, const char *folder, run_manifest *manifest, tmh_error *error)
{
    char text[LONGEST_MANIFEST] = "";
    if (pread(marker, text, sizeof text - 1, 0) < 0)
        return tmh_fail(error, "cannot read %s/" MARKER ": %s", folder, strerror(errno));
    if (!*text && folder_has(folder, SLURM_FOLDER))
        return tmh_fail(error, "%s holds a run that --slurm has yet to finish", folder);
    return manifest_parse(text, manifest) ||
           tmh_fail(error, "%s/" MARKER " is damaged, or was written by another version", folder);
}

bool folder_peek(const char *folder, run_manifest *manifest, tmh_error *error)
{
    int marker = open(keep(path_join(folder, MARKER)), O_RDONLY | O_CLOEXEC);
    if (marker < 0 && errno == ENOENT && path_is_folder(folder))
        return tmh_fail(error, "%s is not a run's folder (it has no " MARKER " file)", folder);
    if (marker < 0)
        return tmh_fail(error, "cannot read the folder %s: %s", folder, strerror(errno));
    bool known = read_manifest(marker, folder, manifest, error);
    close(marker);
    return known;
}

bool folder_check(int marker, const char *folder, const run_manifest *wanted, tmh_error *error)
{
    run_manifest found = {0};
    if (!read_manifest(marker, folder, &found, error))
        return false;
    const char *difference = manifest_difference(&found, wanted);
    if (difference)
        return tmh_fail(error, "%s holds a run with a different %s", folder, difference);
    if (found.shard.index == wanted->shard.index && found.shard.count == wanted->shard.count)
        return true;
    if (!found.shard.count)
        return tmh_fail(error, "%s holds the whole run, not a shard", folder);
    return tmh_fail(error, "%s holds shard %u/%u of the run", folder, found.shard.index,
                    found.shard.count);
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

int folder_renew(int marker, const char *folder, tmh_error *error)
{
    if (folder_is_unused(folder))
        return marker;
    bool moved = move_aside(folder, error);
    close(marker);
    return moved ? folder_lock(folder, error) : -1;
}

int folder_claim(const char *folder, const run_manifest *manifest, bool fresh, tmh_error *error)
{
    int marker = folder_lock(folder, error);
    if (marker >= 0 && fresh)
        marker = folder_renew(marker, folder, error);
    if (marker < 0)
        return -1;
    bool unused = folder_is_unused(folder);
    if ((unused ? folder_stamp : folder_check)(marker, folder, manifest, error))
        return marker;
    if (!unused)
        tmh_fail(error, "%s; " FOLDER_REMEDY, error->message);
    close(marker);
    return -1;
}
