package checkpoint

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Cache is the path of a folder for the checkpoints of commands that have no dataset.
type Cache string

// DefaultCache returns the user's cache, or "" if there is none.
func DefaultCache() Cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return Cache(filepath.Join(dir, "polyomega", "checkpoints"))
}

const (
	taskPrefix = "task-"
	taskDigits = 32
	staleAfter = 30 * 24 * time.Hour
)

// Folder returns the folder of the task that the text describes.
func (c Cache) Folder(task string) Folder {
	sum := sha256.Sum256([]byte(task))
	return Folder(filepath.Join(string(c), taskPrefix+hex.EncodeToString(sum[:])[:taskDigits]))
}

// RemoveStale removes the folders of tasks that nobody has gone on with for a month.
func (c Cache) RemoveStale() {
	entries, _ := os.ReadDir(string(c)) // they cost only space
	for _, entry := range entries {
		digits, ours := strings.CutPrefix(entry.Name(), taskPrefix)
		if !ours || !isDigest(digits, taskDigits) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > staleAfter {
			Folder(filepath.Join(string(c), entry.Name())).Remove()
		}
	}
}
