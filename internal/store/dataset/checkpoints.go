package dataset

import (
	"path/filepath"
	"strconv"

	"github.com/polyomega/polyomega/internal/store/checkpoint"
	"github.com/polyomega/polyomega/internal/store/tables"
)

const checkpointsFolder = "checkpoints"

// Checkpoints returns the folder for those of a system.
func (w *Writer) Checkpoints(id int64) checkpoint.Folder {
	return checkpoint.Folder(filepath.Join(w.dir, checkpointsFolder, strconv.FormatInt(id, 10)))
}

// checkpointed returns the systems of a shard that have a folder of checkpoints.
func (w *Writer) checkpointed(shard Shard) (ids []int64) {
	names, _ := listFolder(filepath.Join(w.dir, checkpointsFolder)) // those that cannot be listed cost only space
	for _, name := range names {
		if id, err := strconv.ParseInt(name, 10, 64); err == nil && id >= 0 && shard.Has(id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// goesOn reports whether a system that is not ok is taken up again without being asked.
func (w *Writer) goesOn(row *tables.System) bool {
	return row.Status == tables.Timeout && w.Checkpoints(row.ID).HasStates()
}

// settleCheckpoints removes what the systems of a committed part no longer need. Those that are not ok
// keep their states for another try.
func (w *Writer) settleCheckpoints(part *Part, checkpointed []int64) {
	for _, id := range checkpointed {
		switch folder := w.Checkpoints(id); {
		case !part.Systems.has(id) && !part.Skipped.has(id):
		case part.Failed && folder.HasStates():
			folder.ForgetShares()
		default:
			folder.Remove()
		}
	}
}
