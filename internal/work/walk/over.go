package walk

import "github.com/polyomega/polyomega/internal/work"

// Over returns the sum with the n leaves that term computes, each on any core. cost is the estimated
// work of one, if that is not spent by term itself.
func Over[T any](name string, key func() string, n int, cost float64, term func(c *work.Control, i int) T, zero func() T, add func(a, b T) T) Sum[T] {
	return Sum[T]{Name: name, Key: key, Add: add, coarse: n > 1 && n <= 256, Start: func(w *Walker) (func(), func(*work.Control) T) {
		total := zero()
		// Halving keeps paths short, and the notes of a pause few.
		var descend func(from, to int)
		descend = func(from, to int) {
			for _, half := range [...][2]int{{from, (from + to) / 2}, {(from + to) / 2, to}} {
				switch size := half[1] - half[0]; {
				case size == 1 && w.Leaf():
					w.Spend(cost)
					total = add(total, term(w.Control, half[0]))
					w.over = w.over || w.stop(w.began)
				case size > 1 && w.Enter(min(size, 1<<30)):
					descend(half[0], half[1])
					w.Leave()
				}
			}
		}
		return func() { descend(0, n) }, func(*work.Control) T { return total }
	}}
}
