package dataset

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// The operating system drops a lock when its process ends, however it ends. The files stay, since
// removing one would let two runs lock different files of the same name.
const (
	locksFolder = "locks"
	lockSuffix  = ".lock"
	folderLock  = "folder" // held while a run opens the dataset; a shard's is held until it ends
)

func lockPath(dir, name string) string { return filepath.Join(dir, locksFolder, name+lockSuffix) }

// newLock opens its file for writing, since NFS refuses an exclusive lock on any other.
func newLock(dir, name string) *flock.Flock {
	return flock.New(lockPath(dir, name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

func lockFolder(ctx context.Context, dir string) (*flock.Flock, error) {
	lock := newLock(dir, folderLock)
	if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); err != nil {
		return nil, fmt.Errorf("locking %s: %w", lock.Path(), err)
	}
	return lock, nil
}

func lockShard(dir string, shard Shard) (*flock.Flock, error) {
	lock := newLock(dir, shard.label())
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("locking %s: %w", lock.Path(), err)
	}
	if !locked && shard.Count == 1 {
		return nil, refuse("another run is writing to %s", dir)
	}
	if !locked {
		return nil, refuse("another run is writing shard %s to %s", shard, dir)
	}
	return lock, nil
}

// checkIdle refuses to go on while a shard that overlaps the given one is being written. It needs
// the folder's lock.
func checkIdle(dir string, shard Shard) error {
	names, err := listFolder(filepath.Join(dir, locksFolder))
	for _, name := range names {
		if other, ok := parseLabel(strings.TrimSuffix(name, lockSuffix)); ok && other.overlaps(shard) {
			lock, err := lockShard(dir, other)
			if err != nil {
				return err
			}
			lock.Close()
		}
	}
	return err
}
