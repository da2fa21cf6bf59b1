package verify

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"sync"

	"github.com/polyomega/polyomega/internal/store/dataset"
)

// coverage records which points of the sweep the dataset accounts for. It is safe for concurrent use.
type coverage struct {
	mutex  sync.Mutex
	ids    dataset.IDSet
	count  int64
	shards int64 // the largest number of shards that a part was written with
}

// add records a point of the sweep and reports whether it is new.
func (c *coverage) add(id int64) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	isNew := c.ids.Add(id)
	if isNew {
		c.count++
	}
	return isNew
}

func (c *coverage) addShard(shard dataset.Shard) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.shards = max(c.shards, shard.Count)
}

// gaps describes the missing systems and shards, once every part has been added.
func (c *coverage) gaps(points int64) []error {
	if c.count >= points {
		return nil
	}
	// Each loop ends within a few steps more than there are ids, however long the sweep is.
	missing := func(first, step int64) iter.Seq[int64] {
		return func(yield func(int64) bool) {
			for i := range (dataset.Shard{Index: first, Count: step}).Size(points) {
				if id := first + i*step; !c.ids.Has(id) && !yield(id) {
					return
				}
			}
		}
	}
	gaps := []error{fmt.Errorf("no row for %s, in a sweep of %d; the command that made the dataset will add what is missing", describeSystems(missing(0, 1), points-c.count), points)}
	for index := int64(0); c.shards > 1 && index < min(c.shards, points) && len(gaps) <= namedIDs; index++ {
		for id := range missing(index, c.shards) {
			gaps = append(gaps, fmt.Errorf("shard %v is missing or unfinished: it lacks system %d", dataset.Shard{Index: index, Count: c.shards}, id))
			break
		}
	}
	return gaps
}

const namedIDs = 8

// describeSystems names the first few of count systems.
func describeSystems(ids iter.Seq[int64], count int64) string {
	var names []string
	for id := range ids {
		if len(names) == namedIDs {
			names = append(names, "...")
			break
		}
		names = append(names, strconv.FormatInt(id, 10))
	}
	if count == 1 {
		return "system " + names[0]
	}
	return fmt.Sprintf("%d systems (%s)", count, strings.Join(names, ", "))
}
