package verify

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// subject is a system under check. It stays small until its cones are read, and again afterwards.
type subject struct {
	id                       int64
	name, input              string
	variables                int
	status                   tables.Status
	coneCount, monomialCount int64 // as its row says
	wide                     bool
	answered                 bool // whether it has a count, series or quasi-polynomial
	assurance                assurance
	value                    *valuation // nil unless the monomials can confirm the answer

	cones     int64 // the rows found
	monomials atomic.Int64
	foundWide atomic.Bool
	faulty    atomic.Bool // only a system's first problem is reported

	mutex sync.Mutex
	open  *openSubject
}

// openSubject is what the check of a system's cones needs.
type openSubject struct {
	coneIDs  dataset.IDSet
	window   []*cone
	identity *identity // nil before the first window
}

// The uses of random numbers, each with its own sequence for each system.
const (
	forValue = iota
	forSamples
)

func (s *subject) random(use uint64) *rand.Rand { return rand.New(rand.NewPCG(uint64(s.id), use)) }

// blame reports err, unless it is nil, as the problem of a system.
func (c *checker) blame(s *subject, err error) {
	if err != nil && !s.faulty.Swap(true) {
		c.problem(max(0, s.id), fmt.Errorf("system %d %q: %w", s.id, s.name, err))
	}
}

func newSubject(row *systemRow) *subject {
	return &subject{
		id: row.ID, name: row.Name, input: row.Input, variables: row.Variables, status: row.Status,
		coneCount: row.ConeCount.Value, monomialCount: row.MonomialCount.Value, wide: row.Wide,
		answered: row.Finite.Valid || row.Series != nil || row.Quasipolynomial != nil,
	}
}

// checkRow checks what the row of a system says by itself.
func (c *checker) checkRow(s *subject, row *systemRow) error {
	switch row.Status {
	case tables.OK:
	case tables.Timeout, tables.TooLarge, tables.Invalid:
		if s.coneCount != 0 || s.monomialCount != 0 {
			return fmt.Errorf("its status is %s, but it counts cones or monomials", row.Status)
		}
		return nil
	default:
		return fmt.Errorf("unknown status %q", row.Status)
	}
	options := c.manifest.Options
	if err := checkColumns(row, options); err != nil || !s.answered {
		return err
	}
	if err := checkAgreement(row, options.Terms); err != nil {
		return err
	}
	m, err := newModel(s.input, s.variables)
	if err != nil {
		return err
	}
	if options.Emits("cones") && options.Emits("monomials") {
		s.value = newValuation(s.random(forValue), row)
	}
	s.assurance, err = recount(m, row, c.effort)
	return err
}

// begin prepares the check of a system's cones.
func (c *checker) begin(s *subject) error {
	m, err := newModel(s.input, s.variables)
	if err != nil {
		return err
	}
	random := s.random(forSamples)
	s.open.identity = &identity{
		limits: c.limits, control: c.control, model: m, lattice: newLattice(m.Variables, m.conditions),
		random: random, cones: s.coneCount, poles: newPoles(random, m.Variables),
	}
	if s.value != nil {
		s.value.aim(random, m.Variables)
	}
	return nil
}

// finish gives the verdict on a system whose cones have all been checked.
func (c *checker) finish(s *subject) error {
	id := s.open.identity
	if err := id.finish(); err != nil {
		return err
	}
	c.count(Totals{Samples: int64(len(id.samples)), Unprobed: id.unprobed, Unseen: id.unseen})
	if v := s.value; v != nil && v.sum.differs(v.want) {
		return fmt.Errorf("its %s is not the one that its cones and monomials give", v.what)
	} else if v != nil && v.sum.defined() && v.want.defined() {
		s.assurance = confirmed
	}
	return nil
}

// checkTally compares the rows found with those that the system's row announces.
func (s *subject) checkTally() error {
	switch {
	case s.cones != s.coneCount:
		return fmt.Errorf("cone_count is %d, but it has %d cones", s.coneCount, s.cones)
	case s.wide != s.foundWide.Load():
		return fmt.Errorf("wide is %t, which its cones and monomials contradict", s.wide)
	}
	return nil
}

func (s *subject) addTo(t *Totals) {
	t.Systems++
	t.Cones += s.cones
	t.Monomials += s.monomials.Load()
	switch {
	case s.status != tables.OK:
		t.NotOK++
	case !s.answered || s.faulty.Load():
	case s.assurance == confirmed:
		t.Confirmed++
	case s.assurance == firstTerms:
		t.FirstTerms++
	default:
		t.Unconfirmed++
	}
}
