// Package verify checks a dataset against its records and against the systems stored in it.
//
// It shares no algorithm with the solver. From the published columns it derives each cone's facets,
// lattice and index again, by plain elimination.
//
// A part holds every row of its systems, so parts are checked apart, on all cores. Within a part the
// cones are taken a window at a time, and each window reads those row groups of monomials that can
// belong to it. Memory is thus bounded whatever the order of the rows, but for a bit per system and
// a bit per monomial of the cones in the window.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/work"
)

// checker is what the checks of all parts share.
type checker struct {
	findings
	control  *work.Control
	dir      string
	manifest *dataset.Manifest
	coverage coverage
	limits
}

// limits bounds the work and the memory.
type limits struct {
	effort      int64 // the steps that one answer may take
	windowBytes int64 // the cones in a window
	heldBytes   int64 // the cones of one system that wait for its points to be chosen
	problems    int   // that the report names
}

// Options say how to check.
type Options struct {
	Workers int
	Effort  int64 // the steps that one answer may take; 0 for a number that suits the size of the sweep
}

// Dataset checks the dataset in dir. The same dataset gets the same
// points every time. An error means that there is no report: ctx ended, or the manifest is unusable.
func Dataset(ctx context.Context, dir string, o Options) (*Report, error) {
	manifest, err := dataset.ReadManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a dataset: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	// A few systems get a thorough search each, and a million a glance.
	effort := cmp.Or(o.Effort, min(max(1<<28/max(1, manifest.Job.Points), 1<<12), 1<<24))
	return check(ctx, dir, manifest, o.Workers, limits{effort, 8 << 20, 32 << 20, 30})
}

func check(ctx context.Context, dir string, manifest *dataset.Manifest, workers int, l limits) (_ *Report, err error) {
	defer work.Catch(&err)
	pool := work.NewPool(workers)
	pool.Enter()
	c := &checker{findings: findings{kept: l.problems}, control: work.NewControl(ctx, pool, 0), dir: dir, manifest: manifest, limits: l}
	bundles, err := listBundles(dir)
	if err != nil {
		return nil, err
	}
	c.checkFolders(bundles)
	c.control.For(len(bundles), func(i int) { c.checkPart(bundles[i]) })
	for _, err := range c.coverage.gaps(manifest.Job.Points) {
		c.problem(ofCoverage, err)
	}
	report := c.report()
	report.Options, report.Effort = manifest.Options, l.effort
	return report, nil
}
