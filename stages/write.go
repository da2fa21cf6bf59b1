package stages

import "time"

// Write encodes batches into Parquet files, on Workers cores if need be.
func (c *Crew) Write(g Group, in <-chan Batch) {
	for range c.Workers {
		g.Go(func() error {
			for batch := range in {
				if err := c.write(batch); err != nil {
					return err
				}
			}
			return nil
		})
	}
}

func (c *Crew) write(batch Batch) error {
	defer c.batchRows.put(batch.rows, maxBatchBytes)
	if batch.draft != nil {
		if err := batch.draft.Write(batch.records); err != nil {
			return err
		}
		return batch.draft.Commit()
	}
	c.Pool.Enter()
	defer c.Pool.Leave()
	return c.Writer.Append(batch.records, batch.failed)
}

// Commit makes what has been written last, until done is closed. It does so often at first, and
// then every few seconds, so that a night's run does not leave a million files.
func (c *Crew) Commit(done <-chan struct{}) error {
	for started := time.Now(); ; {
		select {
		case <-done:
			return nil
		case <-time.After(min(max(time.Since(started)/16, 500*time.Millisecond), 4*time.Second)):
			if err := c.Writer.Commit(); err != nil {
				return err
			}
		}
	}
}
