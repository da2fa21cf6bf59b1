package stages

import (
	"slices"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/work"
)

const (
	// shareBytes is the size of the rows that one core lists and encodes at a time. They stay in its cache.
	shareBytes = 256 << 10
	// smallBytes is the most that a system may have and still share a part with others.
	smallBytes = 8 << 20
)

// Enumerate makes the rows of each system's cones and of the points in their parallelepipeds.
//
// A small system's rows travel on with it. A large one's are cut into shares, which idle cores list
// and write to a part of its own. Either way a system that is stopped leaves no row.
func (c *Crew) Enumerate(g Group, in *Queue) *Queue {
	return c.each(g, dataset.Enumerate, in, func(t *task) error {
		var cones, monomials dataset.Optional[int64]
		if c.Emit.Cones {
			cones = dataset.Some(t.cones.Count)
		}
		if c.Emit.Monomials {
			monomials.Value, monomials.Valid = t.cones.Monomials.Int64() // at most MaxRows
		}
		l := &listing{Crew: c, task: t, total: cones.Value + monomials.Value}
		c.pending.Add(l.total)
		defer l.undo()
		l.run()
		t.row.ConeCount, t.row.MonomialCount, t.row.Wide = cones, monomials, l.wide.Load()
		t.rows, t.draft, l.kept = l.small, l.draft, true
		t.system, t.problem, t.cones = nil, nil, nil
		return nil
	})
}

// piece is a range of one cone's points. The piece that starts at 0 stands for the cone's row too.
type piece struct {
	id           int64
	cone         *cone.Symbolic
	points       *cone.Parallelepiped // nil if the piece is the whole cone: whoever lists it prepares it
	start, count int64
}

// listing is the enumeration of one system.
type listing struct {
	*Crew
	task  *task
	total int64 // rows

	share      []piece // being filled
	shareBytes int64
	waiting    [][]piece // the full shares, while the system may still be small
	queue      chan []piece

	small  *dataset.Builder
	draft  *dataset.Draft
	wide   atomic.Bool
	listed atomic.Int64
	kept   bool
}

func (l *listing) undo() {
	if !l.kept {
		l.rows.Add(-l.listed.Load())
		l.pending.Add(l.listed.Load() - l.total)
		if l.draft != nil {
			l.draft.Discard()
		}
	}
}

func (l *listing) run() {
	l.task.account.Control.Together(func(team *work.Team) {
		var id int64
		err := l.task.cones.Each(team.Control, func(s *cone.Symbolic) error {
			l.cut(team, id, s)
			id++
			return nil
		})
		if err != nil {
			work.Abort(err)
		}
		if l.draft != nil {
			l.write(team, l.share)
			l.drain(team)
			return
		}
		l.small = l.taskRows.get(l.Writer)
		for _, share := range l.waiting {
			l.list(team, share, l.small)
		}
		l.list(team, l.share, l.small)
	})
}

// cut adds a cone to the shares.
func (l *listing) cut(team *work.Team, id int64, s *cone.Symbolic) {
	pointBytes := pointBytes(s)
	var index int64
	if l.Emit.Monomials {
		index, _ = s.Index.Int64() // at most MaxRows
	}
	p, most := piece{id: id, cone: s}, max(1, shareBytes/pointBytes)
	if index > most {
		p.points = s.Parallelepiped()
	}
	l.shareBytes += int64(len(s.Generators)+2) * pointBytes
	for ; p.start == 0 || p.start < index; p.start += most {
		p.count = min(most, index-p.start)
		l.share = append(l.share, p)
		if l.shareBytes += p.count * pointBytes; l.shareBytes > shareBytes/2 {
			l.submit(team)
		}
	}
}

// pointBytes estimates the size of one row of the cone's points.
func pointBytes(s *cone.Symbolic) int64 {
	bits := 0
	measure := func(v exact.Vector) {
		if !v.Narrow() {
			bits = max(bits, slices.MaxFunc(v, func(x, y exact.Int) int { return x.BitLen() - y.BitLen() }).BitLen())
		}
	}
	measure(s.Apex)
	for _, generator := range s.Generators {
		measure(generator)
	}
	return int64(len(s.Apex)+5) * int64(8+bits/2)
}

// submit passes the full share on. The first that makes the system large opens its part.
func (l *listing) submit(team *work.Team) {
	l.waiting, l.share, l.shareBytes = append(l.waiting, l.share), nil, 0
	if l.draft == nil {
		if int64(len(l.waiting))*shareBytes < min(smallBytes, l.Memory/int64(32*l.Workers)) {
			return
		}
		l.draft, l.queue = l.Writer.NewDraft(), make(chan []piece, 4*l.Workers)
	}
	for _, share := range l.waiting {
		select {
		case l.queue <- share:
		default:
			l.write(team, share)
		}
		if team.Idle() {
			team.Fork(func() { l.drain(team) })
		}
	}
	l.waiting = l.waiting[:0]
}

// drain writes shares until the queue is empty.
func (l *listing) drain(team *work.Team) {
	for {
		select {
		case share := <-l.queue:
			l.write(team, share)
		default:
			return
		}
	}
}

func (l *listing) write(team *work.Team, share []piece) {
	rows := l.batchRows.get(l.Writer)
	l.list(team, share, rows)
	if err := l.draft.Write(rows.Batch()); err != nil {
		work.Abort(runError{err})
	}
	l.batchRows.put(rows, maxBatchBytes)
}

func (l *listing) list(team *work.Team, share []piece, rows *dataset.Builder) {
	system, variables := l.task.row.ID, l.task.row.Variables
	listed, wide := int64(0), false
	for _, p := range share {
		team.Check()
		if p.start == 0 && l.Emit.Cones {
			wide = rows.AddCone(system, p.id, p.cone) || wide
			listed++
		}
		if p.count == 0 {
			continue
		}
		if p.points == nil {
			p.points = p.cone.Parallelepiped()
		}
		listed += p.count
		if p.points.Narrow() {
			exponents, degrees := rows.GrowMonomials(system, p.id, int(p.count), variables)
			p.points.Fill(p.start, exponents, degrees)
			continue
		}
		exponents, degrees := make(exact.Vector, int(p.count)*variables), make(exact.Vector, p.count)
		p.points.FillWide(p.start, exponents, degrees)
		for i, degree := range degrees {
			m := dataset.Monomial{SystemID: system, ConeID: p.id, Exponent: exponents[i*variables:][:variables], Degree: degree}
			wide = rows.AddMonomial(m) || wide
		}
	}
	if wide {
		l.wide.Store(true)
	}
	l.listed.Add(listed)
	l.rows.Add(listed)
	l.pending.Add(-listed)
}
