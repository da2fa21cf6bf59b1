package e2e

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"
)

// TestDuckDBRunsPiecewiseMacros compares each macro with DuckDB's own count of the same conditions.
func TestDuckDBRunsPiecewiseMacros(t *testing.T) {
	db, random := duckDB(t), rand.New(rand.NewPCG(1, 5))
	for range 12 {
		row := func() string {
			return fmt.Sprintf("%d*x + %d*y + %d*N + %d*M", 1+random.IntN(3), random.IntN(7)-3, random.IntN(5)-2, random.IntN(3)-1)
		}
		conditions := fmt.Sprintf("x >= -2 and x <= N and y >= M and y <= 4 and (%s >= 1 or %s <= -2) and %s != 0", row(), row(), row())
		query(t, db, polyomega(t, 0, "solve", conditions+", free x, y, N, M", "--symbolic", "N,M", "--format", "sql").stdout)
		expectRows(t, db, `SELECT count(*) FROM range(-4, 8) a(N), range(-7, 7) b(M) WHERE piecewise(N, M) IS DISTINCT FROM
			(SELECT count(*) FROM range(-2, 8) c(x), range(-7, 5) d(y) WHERE `+conditions+")", "0")
	}
	query(t, db, polyomega(t, 0, "solve", "x + y + z <= N or N = 5 and x = y", "--symbolic", "N", "--format", "sql").stdout)
	expectRows(t, db, "SELECT piecewise(5) IS NULL AND piecewise(1000000000) = 166666667666666668500000001", "true")
}

func TestPiecesAreRowsOfAView(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "pieces")
	polyomega(t, 0, "run", "queens-by-size", "--param", "queens=1", "--symbolic", "x3", "--emit", "piecewise", "--out", dir)
	polyomega(t, 0, "verify", dir)
	polyomega(t, 0, "report", dir)
	expectRows(t, openViews(t, dir), "SELECT formula || ' if ' || condition FROM pieces WHERE params.queens = 1 AND piece = 1", "x3**2 if x3 >= 1")
}
