package family

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/polyomega/polyomega/internal/format/jsonsys"
	"github.com/polyomega/polyomega/internal/work"
)

func TestFlagsStateAProblem(t *testing.T) {
	const triangle = "2a + b < 4"
	for _, c := range []struct {
		spec    string
		options Options
		want    string
	}{
		{triangle, Options{Statistics: []string{"t = a + b", "b"}}, `"statistics":{"t":[1,1],"b":[0,1]}}`},
		{triangle + ", weight a", Options{Weight: "a b^2", Minimize: "-a"}, `"weight":"a*b^2","minimize":[-1,0]}`},
		{triangle, Options{Symbolic: "b,a"}, `"symbolic":[1,0]}`},
		{triangle, Options{Dilate: true}, `"where":"4 > 2*a + b","dilate":true} []`},
		{triangle + ", grading a", Options{Dilate: true}, "its own grading is not used"},
		{`{"A": [[-1]], "b": [-1], "dilate": true}`, Options{Dilate: true, Weight: "x1"}, `{"variables":1,"A":[[-1]],"b":[-1],"weight":"x1","dilate":true}`},
		{write(t, "p", "2 2\n1 0\n2 3\n"), Options{From: "latte-vertices"}, `"vertices":[[0],["3/2"]]`},
		{triangle, Options{From: "late"}, `did you mean "latte"`},
		{triangle, Options{Weight: "ab"}, "--weight:1:1: the system has no variable \"ab\"; a product is written a*b"},
		{triangle, Options{Symbolic: "N"}, `no variable "N"`},
		{triangle, Options{Maximize: "a", Minimize: "b"}, "one objective"},
		{triangle, Options{Grading: "a", Dilate: true}, "--dilate or --grading"},
		{"x in 1..5", Options{}, `"b":[1,-5]`},
		{`x \le 5`, Options{}, `"b":[-5]`},
		{"my problems/first one.txt", Options{}, "my problems/first one.txt: "},
	} {
		problem, err := One(t.Context(), c.spec, c.options)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s %s", jsonsys.Append(nil, problem.System), problem.Notes)
		}
		requireContains(t, c.spec, got, c.want)
	}
}

func TestFlagsApplyToEachSystemAndAreInTheIdentity(t *testing.T) {
	open := func(weight string) (*Job, error) {
		return Open(t.Context(), "lecture-hall", Options{Params: []string{"n=1..20"}, Weight: weight})
	}
	job, err := open("x19")
	if err != nil {
		t.Fatal(err)
	}
	points := allPoints(t, job)
	requireContains(t, "", outcome(job, points[0]), `no variable "x19"`)
	requireContains(t, "", outcome(job, points[18]), `"weight":"x19"`)

	identity, _ := job.Identity(t.Context())
	for weight, want := range map[string]string{"x19": "<nil>", "x1": `from --weight "x19" to --weight "x1"`, "": "to none"} {
		other, _ := open(weight)
		requireContains(t, weight, other.Extends(t.Context(), identity), want)
	}
	_, err = open("y")
	requireContains(t, "a name that no system has", err, `no variable "y"`)
}

func TestReadersObeyTheLimits(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, text := range map[string]string{
		"rows.txt":    strings.Repeat("x + y <= 3\n", 5000),
		"indices.txt": "x_i <= x_j for i, j in 1..2000",
		"rows.json":   `{"A": [` + strings.Repeat("[1, 1, 1, 1, 1, 1, 1, 1],", 10000) + "[1, 1, 1, 1, 1, 1, 1, 1]]}",
	} {
		path := write(t, name, text)
		if _, err := One(stopped, path, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, stopped: got %v", name, err)
		}
		if _, err := One(t.Context(), path, Options{Memory: 1 << 20}); !errors.As(err, new(*work.TooLargeError)) {
			t.Errorf("%s, in 1 MiB: got %v", name, err)
		}
	}
}

func TestTimeoutEndsTheLoadingOfShortText(t *testing.T) {
	_, err := Open(t.Context(), write(t, "p.txt", "x_i <= x_j for i, j in 1..3000"), Options{Timeout: time.Millisecond})
	requireContains(t, "", err, "still loading")
}

func TestBoundsStaySparse(t *testing.T) {
	if _, err := One(t.Context(), "x_i <= 2 for i in 1..3000", Options{Memory: 4 << 20}); err != nil {
		t.Error(err)
	}
}
