package stages

import (
	"github.com/polyomega/polyomega/internal/format/jsonsys"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// Sweep makes a task of each point in the shard that no earlier try has finished.
func (c *Crew) Sweep(g Group) *Queue {
	out := c.newQueue()
	g.Go(func() error {
		defer close(out.tasks)
		for point, err := range c.Job.Points(g.Context) {
			if err == nil && (c.Split || c.Shard.Has(point.ID)) && !c.Finished.IDs.Has(point.ID) {
				err = out.put(g.Context, c.newTask(point), false)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return out
}

// Read asks the job for the system at each point.
func (c *Crew) Read(g Group, in *Queue) *Queue {
	return c.each(g, tables.Read, in, func(t *task) (err error) {
		if t.inquiry.System, t.row.Name, err = c.Job.Build(t.account.Context, t.point); err != nil {
			return err
		}
		if t.skipped = t.inquiry.System == nil; !t.skipped {
			var buffer [1024]byte
			t.row.Input, t.row.Variables = string(jsonsys.Append(buffer[:0], t.inquiry.System)), t.inquiry.System.Variables
		}
		return nil
	})
}
