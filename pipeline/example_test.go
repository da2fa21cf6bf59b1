package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/polyomega/polyomega/jobs"
	"github.com/polyomega/polyomega/pipeline"
)

func ExampleRun() {
	ctx := context.Background()
	job, err := jobs.Open(ctx, "lecture-hall", jobs.Options{Params: []string{"n=1..6"}})
	if err != nil {
		log.Fatal(err)
	}
	defer job.Close()

	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	options := pipeline.DefaultOptions()
	options.Emit = []string{"cones", "series"}
	summary, err := pipeline.Run(ctx, job, dir, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.OK, "systems with", summary.Rows, "cones")
	// Output: 6 systems with 6 cones
}
