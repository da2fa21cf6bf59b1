package star

import (
	"bytes"
	"testing"

	"github.com/polyomega/polyomega/internal/format/jsonsys"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/work"
)

func TestAStencilMakesTheSystemsThatTheJobWould(t *testing.T) {
	for result, want := range map[string]int{
		"System([w[0]*x + w[1]*y == b])":                         2,
		"System([x/3 + y/2 < 2*b - a + 1, -b <= x, y >= a])":     2,
		"System([x + y <= b], name = str(w))":                    2,
		"System([a*x + y <= b])":                                 1,
		"System([x + y <= b], name = '%d' % a)":                  1,
		"System([x + y <= b*b])":                                 0,
		"System([x + y <= b*a])":                                 1,
		"System([x + y <= b//2])":                                0,
		"System([x + y <= b/2])":                                 0,
		"System([x + y <= max(b, 3)])":                           0,
		"System([x + y <= abs(b)])":                              0,
		"System([x % 3 == b])":                                   0,
		"System([x - x <= b, x + y <= 1])":                       0,
		"System([any_of(x <= b, y <= 1)])":                       0,
		"System([x + y <= b], dilate = True)":                    0,
		"System([x + y <= len(str(x <= b))])":                    0,
		"System([x + y <= b], name = '%s' % b)":                  0,
		"System([x + y <= (3 if b else 4)])":                     0,
		"System([x + y <= (3 if b == 17 else 4)])":               0,
		"System([x + y <= (3 if b in [17] else 4)])":             0,
		"System([x + y <= (3 if [b] == [a] else 4)])":            0,
		"System([x + y <= {17: 3}.get(b, 4)])":                   0,
		"System([x + y <= (b if type(b) == 'int' else 4)])":      0,
		"print('here') or System([x + y <= b])":                  0,
		"None if w[0] == 1 else System([x + y <= b])":            0,
		"System([x + y <= (b if w[0] == 1 else b * b), x >= a])": -1,
	} {
		job := "params = {'w': [[1, 2], [3, 5]], 'a': [-1, 0, 2], 'b': range(-30, 40)}\ndef system(w, a, b):\n    x, y = variables(2)\n    return " + result + "\n"
		s := work.Must(Load(t.Context(), source.FromString("job", job), Options{Memory: 1 << 30}))
		for id := range s.Sweep.Len {
			got, gotName, gotErr := s.Build(t.Context(), id)
			plain, name, err := s.call(t.Context(), s.newRun(), s.Sweep.arguments(id))
			if gotName != name || (gotErr == nil) != (err == nil) || (got == nil) != (plain == nil) || got != nil && !bytes.Equal(jsonsys.Append(nil, got), jsonsys.Append(nil, plain)) {
				t.Fatalf("%s, point %d: %+v %q %v, want %+v %q %v", result, id, got, gotName, gotErr, plain, name, err)
			}
		}
		if sealed := len(s.stencil.Load().slopes); want >= 0 && sealed != want {
			t.Errorf("%s: %d parameters are sealed, want %d", result, sealed, want)
		}
	}
}
